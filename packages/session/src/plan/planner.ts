import type { InstanceState } from '@athanor/mapper/internal';
import { FlushError } from '../base/errors.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { completeCollections, completeCopies, completeUniqueValues } from './complete.js';
import { confirmKeys } from './confirm.js';
import { decideDeletes } from './deletes/cascade.js';
import { Draft } from './draft/draft.js';
import type { Lookups } from './draft/lookups.js';
import { orderWrites } from './order/order.js';
import { LinkWrites } from './rows/link-writes.js';
import { overwriteReplacedRows } from './rows/replacements.js';
import { RowWrites } from './rows/row-writes.js';
import { Schedule } from './schedule.js';

export const MAX_ROUNDS = 100;

export function restlessError(): FlushError {
  return new FlushError(
    'FLUSH_UNSETTLED',
    `The session was still changing after ${MAX_ROUNDS} rounds of one flush. Look for a listener that changes something every time it runs.`,
  );
}

async function attempt(unit: UnitOfWork, lookups: Lookups, whatIf: InstanceState | undefined): Promise<Schedule> {
  await confirmKeys(unit, lookups.confirmed, whatIf);
  await completeCollections(unit);
  const { count } = unit.changes;
  const draft = new Draft(unit, lookups);
  await decideDeletes(draft, whatIf);
  await completeUniqueValues(draft);
  await completeCopies(draft);
  const rows = new RowWrites(draft);
  await rows.decide();
  const links = new LinkWrites(draft, rows);
  await links.decide();
  const writes = overwriteReplacedRows(draft, rows);
  // A plan that is refused or already outdated is never sent, and may have no order.
  const batches = draft.refusal || unit.changes.count !== count ? [] : orderWrites(writes, rows.keys.carried);
  return new Schedule(draft, rows, links.links, batches, count);
}

/** Plans the session's changes. It may load and never writes. If the program changes something meanwhile, it starts again. */
export async function makeSchedule(unit: UnitOfWork, lookups: Lookups, whatIf?: InstanceState): Promise<Schedule> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const schedule = await attempt(unit, lookups, whatIf);
    if (schedule.changeCount === unit.changes.count) return schedule;
  }
  throw restlessError();
}
