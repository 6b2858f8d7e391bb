import { fileKey } from "../../spec/same-file";
import type { Texts } from "./texts";
import { TrackedSpec, type SpecChange } from "./tracked-spec";

type Listener = (spec: TrackedSpec, change: SpecChange) => void;

/** The specs that are open or have been verified. Every view of them listens here. */
export class SpecStore {
  private readonly specs = new Map<string, TrackedSpec>();
  private readonly listeners = new Map<Listener, SpecChange[]>();

  constructor(readonly texts: Texts) {}

  get all(): TrackedSpec[] {
    return [...this.specs.values()];
  }

  get(file: string): TrackedSpec | undefined {
    return this.specs.get(fileKey(file));
  }

  has(spec: TrackedSpec): boolean {
    return this.get(spec.file) === spec;
  }

  track(file: string): TrackedSpec {
    const known = this.get(file);
    if (known) return known;
    const spec: TrackedSpec = new TrackedSpec(file, this.texts, (change) => {
      // Work may end after its spec has been forgotten.
      if (this.has(spec)) this.tell(spec, change);
    });
    this.specs.set(fileKey(file), spec);
    return spec;
  }

  forget(spec: TrackedSpec): void {
    this.specs.delete(fileKey(spec.file));
    this.tell(spec, "forgotten");
  }

  on(kinds: SpecChange[], listener: Listener): { dispose(): void } {
    this.listeners.set(listener, kinds);
    return { dispose: () => this.listeners.delete(listener) };
  }

  private tell(spec: TrackedSpec, change: SpecChange): void {
    for (const [listener, kinds] of this.listeners) if (kinds.includes(change)) listener(spec, change);
  }
}
