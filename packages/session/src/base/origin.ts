/** A place in the program. Its stack is turned into text only if it is reported. */
export interface Origin {
  readonly stack?: string;
}

/** Even one frame takes about 1.5 µs, a third of all that a short session costs, so only so many a second are taken. */
const TRACED_EACH_SECOND = 100;
const OWN_FRAME =
  /node:|<anonymous>\)?$|\(index \d+\)|[\\/](?:session|core|mapper)[\\/](?:src|dist)[\\/]|[\\/]dist[\\/](?:session|core|mapper)[\\/]/;

/** The innermost `frames` around the call of `entry`. */
export function originOf(entry: (...args: never[]) => unknown, frames: number): Origin {
  const origin = {};
  const { stackTraceLimit } = Error;
  // The property is read-only under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', frames);
  Error.captureStackTrace(origin, entry);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return origin;
}

/** The first frame that is the program's own, as in `handle (/app/routes.js:12:7)`. */
export function placeOf({ stack }: Origin): string | undefined {
  const frames = String(stack).split('\n').slice(1);
  const frame = frames.length === 1 ? frames[0] : frames.find((line) => !OWN_FRAME.test(line));
  return frame?.replace(/^\s*at (async )?/, '');
}

/** Rations the recording of where sessions are opened. */
export class OriginBudget {
  #left = 0;
  #since = 0;

  take(): boolean {
    if (this.#left === 0) {
      const now = Date.now();
      if (Math.abs(now - this.#since) < 1000) return false;
      this.#since = now;
      this.#left = TRACED_EACH_SECOND;
    }
    this.#left--;
    return true;
  }
}
