import type { InstanceState, Mapper, RelationshipAttribute } from '@athanor/mapper';
import { FlushError } from '../errors.js';
import { push } from '../grouping.js';
import { UNFILTERED } from '../load/context.js';
import { refreshStates } from '../load/reread.js';
import { selectIn } from '../load/select-in.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { decideDeletes } from './cascade.js';
import { Draft } from './draft.js';
import { LinkWrites } from './link-writes.js';
import type { Lookups } from './lookups.js';
import { orderWrites } from './order.js';
import { Schedule } from './plan.js';
import { overwriteReplacedRows } from './replacements.js';
import { rowKeysOf } from './row-keys.js';
import { RowWrites } from './row-writes.js';

export const MAX_ROUNDS = 100;

export function restlessError(): FlushError {
  return new FlushError(
    'FLUSH_UNSETTLED',
    `The session was still changing after ${MAX_ROUNDS} rounds of one flush. Look for a listener that changes something every time it runs.`,
  );
}

/** Loads the collections that were changed while unloaded, and cannot be saved without their other members. */
async function completeCollections(unit: UnitOfWork): Promise<void> {
  const incomplete = new Map<RelationshipAttribute, InstanceState[]>();
  for (const state of unit.changes.dirty) {
    if ((!state.ledgers && !state.collections) || state.doomed) continue;
    for (const view of state.mapper.relationships) {
      if (view.role === 'reference' || view.options.viewOnly) continue;
      const members = state.collections?.[view.slot];
      const blind = view.collection.needsMembers && !members && state.ledgers?.[view.join.ledgerSlot]?.size;
      if (blind || members?.extent === 'assigned') push(incomplete, view, state);
    }
  }
  for (const [relationship, owners] of incomplete) await selectIn(unit, [{ relationship }], owners, UNFILTERED);
}

/** Loads the unique values that are about to be freed, where they were deferred or not selected. */
async function completeUniqueValues({ unit, doomed }: Draft): Promise<void> {
  const lacking = new Map<Mapper, InstanceState[]>();
  for (const states of [doomed.keys(), unit.changes.dirty]) {
    for (const state of states) {
      const stored = state.stored ?? state.values;
      if (!state.hasRow || !stored.includes(undefined)) continue;
      const unknown = [...rowKeysOf(state.mapper).unique].some(
        (key) => stored[key.slot] === undefined && (doomed.has(state) || state.isChanged(key)),
      );
      if (unknown) push(lacking, state.mapper, state);
    }
  }
  for (const [mapper, states] of lacking)
    await refreshStates(unit, states, { columns: [...rowKeysOf(mapper).unique], missing: 'ignore' });
}

async function attempt(unit: UnitOfWork, lookups: Lookups, whatIf: InstanceState | undefined): Promise<Schedule> {
  await completeCollections(unit);
  const { version } = unit;
  const draft = new Draft(unit, lookups);
  await decideDeletes(draft, whatIf);
  await completeUniqueValues(draft);
  const rows = new RowWrites(draft);
  await rows.decide();
  const links = new LinkWrites(draft, rows);
  await links.decide();
  const writes = overwriteReplacedRows(draft, [...rows.writes.values()], rows.writes);
  return new Schedule(draft, rows, links.links, orderWrites(writes, rows.carried), version);
}

/** Plans the session's changes. It may load and never writes. If the program changes something meanwhile, it starts again. */
export async function makeSchedule(unit: UnitOfWork, lookups: Lookups, whatIf?: InstanceState): Promise<Schedule> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const schedule = await attempt(unit, lookups, whatIf);
    if (schedule.version === unit.version) return schedule;
  }
  throw restlessError();
}
