import type { RunRequest, RunResult } from "../run/request";
import { bytesOf, requestKey } from "../run/request-key";
import type { Runner } from "../verify/verify";

/** The requests whose result also answers this one: a run with traces holds all that one without them does. */
function answeredBy(request: RunRequest): RunRequest[] {
  return request.kind === "simulate" ? [request, { ...request, traces: true }] : [request];
}

/** A runner that remembers the results that were used last, up to `capacity` bytes of them. */
export function withRowCache(compute: Runner, capacity: number): Runner {
  /** The one that was used longest ago comes first. */
  const kept = new Map<string, { result: RunResult; bytes: number }>();
  let total = 0;

  function forget(key: string): void {
    total -= kept.get(key)?.bytes ?? 0;
    kept.delete(key);
  }

  function keep(key: string, result: RunResult, bytes: number): void {
    if (bytes > capacity) return;
    forget(key);
    kept.set(key, { result, bytes });
    total += bytes;
    for (const oldest of kept.keys()) {
      if (total <= capacity) break;
      forget(oldest);
    }
  }

  return async (request, control) => {
    const keys = answeredBy(request).map(requestKey);
    const key = keys.find((one) => kept.has(one)) ?? keys[0];
    const known = kept.get(key);
    const result = known?.result ?? (await compute(request, control));
    keep(key, result, known?.bytes ?? bytesOf(result));
    return result;
  };
}
