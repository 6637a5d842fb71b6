import type { Persister } from '../contracts/persister.js';
import { sqlPersister, takeOneCall } from '../persist/sql-persister.js';
import { PendingKey, type Write } from '../plan/draft/write.js';

/** Writes of one kind and one hierarchy, for one persister. */
export type Step = readonly [Persister, readonly Write[]];

/** Each step is compared with all in its wave, and a chain of rows has a step for each. */
const MOST_STEPS = 100;

const isUnknownKey = (value: unknown): boolean => value instanceof PendingKey && value.value === undefined;

/** Whether a step can be sent before those in a wave have been answered and their results taken. */
function mayJoin(wave: readonly Step[], [persister, writes]: Step): boolean {
  const [lastPersister, lastWrites] = wave.at(-1)!;
  // Whatever the last one sent after an answer would be overtaken.
  if (persister !== sqlPersister || lastPersister !== sqlPersister || !takeOneCall(lastWrites)) return false;
  const { kind, mapper, auxiliary } = writes[0]!;
  // A row that is written twice goes by what the first write gave it.
  const mayShareRows = ([, [other]]: Step): boolean =>
    (auxiliary || other!.auxiliary) && other!.mapper.root === mapper.root;
  if (wave.some(mayShareRows)) return false;
  // A delete goes by its row's stored key, which a change to another key may have carried along.
  if (kind === 'delete') return wave.every(([, [other]]) => other!.kind === 'delete');
  return !writes.some(({ after, before }) => after.some(isUnknownKey) || before.some(isUnknownKey));
}

/** Cuts steps into runs that need nothing from each other's answers. The caller finishes each before it takes the next. */
export function* wavesOf(steps: readonly Step[]): Generator<readonly Step[]> {
  let wave: Step[] = [];
  for (const step of steps) {
    if (wave.length === MOST_STEPS || (wave.length > 0 && !mayJoin(wave, step))) {
      yield wave;
      wave = [];
    }
    wave.push(step);
  }
  if (wave.length > 0) yield wave;
}
