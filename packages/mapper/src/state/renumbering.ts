import type { InstanceState } from './instance-state.js';
import type { Members } from './members.js';

// A long ordered list closes the gaps of many removals in one pass. It waits only while nothing can see a position:
// whatever reads one, and every call of a session, first has it catch up.

const due = new Map<Members, () => void>();
let listsAtWork = 0;

export function postponeRenumbering(members: Members, renumber: () => void): void {
  if (due.size === 0) queueMicrotask(catchUpPositions);
  due.set(members, renumber);
}

/** Renumbers every list that is waiting. */
export function catchUpPositions(): void {
  if (due.size === 0) return;
  const all = [...due.values()];
  due.clear();
  for (const renumber of all) asList(renumber);
}

/** Call before an object's position is read or assigned. A list that is numbering a new member needs no other's help. */
export function catchUpPositionOf(state: InstanceState): void {
  if (due.size === 0 || listsAtWork > 0) return;
  if ([...due.keys()].some((members) => members.has(state))) catchUpPositions();
}

/** Whether a position that is being assigned comes from a list, and not from the program. */
export function isListAtWork(): boolean {
  return listsAtWork > 0;
}

/** Runs a list's own numbering. */
export function asList(number: () => void): void {
  listsAtWork++;
  try {
    number();
  } finally {
    listsAtWork--;
  }
}
