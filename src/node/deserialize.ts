import { Buffer } from "node:buffer";
import { DefaultDeserializer, deserialize as deserializeAsIs } from "node:v8";

/** Node documents this hook for subclasses, but its typings leave it out. */
type WithHostObjects = new (
  bytes: Uint8Array,
) => DefaultDeserializer & { _readHostObject(): ArrayBufferView };

function onOwnBuffer(view: ArrayBufferView): ArrayBufferView {
  const buffer = view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
  // Every typed array and `DataView` can be made from a buffer alone.
  const View = view.constructor as new (buffer: ArrayBufferLike) => ArrayBufferView;
  return Buffer.isBuffer(view) ? Buffer.from(buffer) : new View(buffer);
}

/**
 * Like `v8.deserialize`, but each typed array gets a buffer of its own. Node's would be a view of `bytes` or of
 * its shared pool, so code that reads `.buffer` would see other data.
 */
export function deserialize(bytes: Uint8Array): unknown {
  // Bun has no deserializer class, and its own function shares no buffer.
  if (process.versions.bun) return deserializeAsIs(bytes);
  const reader = new (DefaultDeserializer as WithHostObjects)(bytes);
  const readView = reader._readHostObject.bind(reader);
  Object.assign(reader, { _readHostObject: () => onOwnBuffer(readView()) });
  reader.readHeader();
  return reader.readValue();
}
