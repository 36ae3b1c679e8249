import type { Origin } from "./functions.js";
import { row } from "./table.js";

/** Keep the result of their callback for every later reader. */
export const MEMOIZERS: readonly string[] = ["useMemo", "computed", "createMemo", "$derived.by", "memoize"];

/** A function that keeps its argument from one render to the next. */
export interface StoreApi {
  /** How its result gives the value: as it is, as the first of a pair with a setter, or in a property. */
  readonly shape: "plain" | "pair" | "box";
  /** The property in which a box has its value. */
  readonly key?: string;
  /** The value is there for others to read, so it is a mistake even if this file does not traverse it. */
  readonly derived?: boolean;
  /** The function that calls it runs again for each render. */
  readonly rerenders?: boolean;
  /** For a common name: the module that it must come from, if it is imported at all. */
  readonly from?: string;
}

const STORES = new Map<string, StoreApi>([
  ...row(["useState"], { shape: "pair", rerenders: true }),
  ...row(["useRef"], { shape: "box", key: "current", rerenders: true }),
  ...row(["ref", "shallowRef"], { shape: "box", key: "value", from: "vue" }),
  ...row(["reactive", "shallowReactive"], { shape: "plain", from: "vue" }),
  ...row(["$state", "$state.raw"], { shape: "plain" }),
  ...row(["$derived"], { shape: "plain", derived: true }),
]);

export function storeNamed(path: string, origin: Origin | undefined): StoreApi | undefined {
  const name = origin?.name || path;
  const store = STORES.get(name) ?? STORES.get(name.replace(/^React\./, ""));
  const isNamesake = store?.from !== undefined && origin?.from !== store.from && origin?.from !== "";
  return isNamesake ? undefined : store;
}

/** Take an element's children from their third argument on. */
export const ELEMENT_FACTORIES: ReadonlySet<string> = new Set(["createElement"]);

/** The options of a Vue component whose result the template can read. */
export const TEMPLATE_SUPPLIERS: readonly string[] = ["data", "setup"];

/** The endings of files that hold a script among other things. */
const COMPONENT_FILES: readonly string[] = [".vue", ".svelte", ".astro"];

export function isComponentFile(fileName: string): boolean {
  return COMPONENT_FILES.some((ending) => fileName.endsWith(ending));
}
