import { checkOptions, InvalidValueError, StatementError } from '@athanor/core';
import { describeValue } from '@athanor/core/internal';
import type { InstanceState } from '../state/instance-state.js';

const MAX_DEPTH = 64;
/** An object is written once for each way that leads to it. Past both of these limits, that is refused. */
const MOST_BYTES = 32_000_000;
const MOST_REPEATS = 10;
const BYTES_PER_VALUE = 16;
const LOAD_OPTIONS = ['$where', '$orderBy', '$limit', '$strategy', '$ofType', '$subclasses', '$select', '$recursive'];

/** Throws unless a spec has the form of one. Returns how many levels it has. */
function checkSpec(spec: unknown, depth = 0): number {
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec))
    throw new InvalidValueError(
      `The spec of serialize() is an object, as in { albums: true }, not ${describeValue(spec)}.`,
    );
  if (depth > MAX_DEPTH) throw new StatementError(`A spec nests at most ${MAX_DEPTH} levels deep.`, 'WITH_TOO_DEEP');
  let levels = 0;
  for (const [key, nested] of Object.entries(spec)) {
    if (key === '$recursive' && nested) levels = Number.POSITIVE_INFINITY;
    if (key.startsWith('$')) checkOptions('The spec of serialize()', { [key]: nested }, LOAD_OPTIONS);
    else if (nested === true) levels = Math.max(levels, 1);
    else if (nested !== false && nested !== undefined) levels = Math.max(levels, 1 + checkSpec(nested, depth + 1));
  }
  return levels;
}

function bytesOf(value: unknown): number {
  if (typeof value === 'string') return BYTES_PER_VALUE + value.length;
  if (typeof value !== 'object' || value === null) return BYTES_PER_VALUE;
  if (value instanceof Uint8Array) return BYTES_PER_VALUE + value.length;
  return Object.values(value).reduce((sum: number, item) => sum + bytesOf(item), BYTES_PER_VALUE);
}

/** Weighs what one call writes, and stops it before the same objects fill the heap. */
class Meter {
  readonly #bytes = new Map<InstanceState, number>();
  #distinct = 0;
  #total = 0;

  note(state: InstanceState): void {
    let bytes = this.#bytes.get(state);
    if (bytes === undefined) {
      bytes = bytesOf(state.values);
      this.#bytes.set(state, bytes);
      this.#distinct += bytes;
    }
    this.#total += bytes;
    if (this.#total <= MOST_BYTES || this.#total <= MOST_REPEATS * this.#distinct) return;
    throw new StatementError(
      `This spec would write the same ${this.#bytes.size} objects over and over, in more than ${MOST_BYTES / 1e6} MB. ` +
        'Leave out the relationships that lead back to them, or serialize fewer at a time.',
      'SPEC_TOO_LARGE',
    );
  }
}

export let meter: Meter | undefined;

/** Checks a spec, and runs `write` under a meter if the spec can lead to an object by more ways than it has owners. */
export function withinBounds<Result>(spec: unknown, write: () => Result): Result {
  const outer = meter;
  meter = spec !== undefined && checkSpec(spec) > 1 ? new Meter() : undefined;
  try {
    return write();
  } finally {
    meter = outer;
  }
}
