import { emitQuietly, Wrappers } from '@athanor/core/internal';
import type { Plan } from '../contracts/plan.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

interface Observable {
  run(): Promise<boolean>;
  readonly plan: Plan | undefined;
}

/** Runs one round of a flush between its `flush` and `flushEnd` events. */
export function observed(unit: UnitOfWork, round: Observable): Promise<boolean> {
  return unit.events.has('flush') || unit.events.has('flushEnd') ? announced(unit, round) : round.run();
}

async function announced({ session, events, lease }: UnitOfWork, round: Observable): Promise<boolean> {
  const wrappers = new Wrappers();
  const flush = { session, transaction: lease.transaction?.event, around: wrappers.add };
  const started = performance.now();
  const end = (error: unknown): void =>
    emitQuietly(events, 'flushEnd', { session, flush, plan: round.plan, duration: performance.now() - started, error });
  emitQuietly(events, 'flush', flush);
  try {
    const again = await wrappers.run(() => round.run());
    end(undefined);
    return again;
  } catch (error) {
    end(error);
    throw error;
  }
}
