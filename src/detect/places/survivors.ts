// Until it is formatted, a trace holds the `this` and the closure of each frame. So a source that was started from
// a callback of another keeps that one alive, which keeps the one before it, and so on without end.
// Formatting is slow, so it waits until traces pile up.

const MOST_SURVIVORS = 100;

/** Calls `release` for objects that outlive two garbage collections, once there are many of them. */
export class Survivors<T extends object> {
  private young: WeakRef<T>[] = [];
  private old: WeakRef<T>[] = [];
  private readonly collections: FinalizationRegistry<undefined> = new FinalizationRegistry(() =>
    this.sweep(),
  );

  constructor(private readonly release: (survivor: T) => void) {
    this.awaitCollection();
  }

  add(object: T): void {
    this.young.push(new WeakRef(object));
  }

  private awaitCollection(): void {
    this.collections.register({}, undefined);
  }

  private sweep(): void {
    const survivors = this.old.flatMap((reference) => reference.deref() ?? []);
    if (survivors.length > MOST_SURVIVORS) for (const survivor of survivors.splice(0)) this.release(survivor);
    this.old = survivors.map((survivor) => new WeakRef(survivor)).concat(this.young);
    this.young = [];
    this.awaitCollection();
  }
}
