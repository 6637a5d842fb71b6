import type { InstanceState } from '@athanor/mapper';
import { FlushError } from '../errors.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { decideDeletes } from './cascade.js';
import { completeCollections, completeUniqueValues } from './complete.js';
import { Draft } from './draft.js';
import { LinkWrites } from './link-writes.js';
import type { Lookups } from './lookups.js';
import { orderWrites } from './order.js';
import { Schedule } from './plan.js';
import { overwriteReplacedRows } from './replacements.js';
import { RowWrites } from './row-writes.js';

export const MAX_ROUNDS = 100;

export function restlessError(): FlushError {
  return new FlushError(
    'FLUSH_UNSETTLED',
    `The session was still changing after ${MAX_ROUNDS} rounds of one flush. Look for a listener that changes something every time it runs.`,
  );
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
  const writes = overwriteReplacedRows(draft, rows);
  // A plan that is refused or already outdated is never sent, and may have no order.
  const batches = draft.refusal || unit.version !== version ? [] : orderWrites(writes, rows.keys.carried);
  return new Schedule(draft, rows, links.links, batches, version);
}

/** Plans the session's changes. It may load and never writes. If the program changes something meanwhile, it starts again. */
export async function makeSchedule(unit: UnitOfWork, lookups: Lookups, whatIf?: InstanceState): Promise<Schedule> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const schedule = await attempt(unit, lookups, whatIf);
    if (schedule.version === unit.version) return schedule;
  }
  throw restlessError();
}
