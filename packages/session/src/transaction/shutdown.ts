import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { DatabaseContext } from '../unit/unit-of-work.js';
import { close } from './boundaries.js';

const POLL_MS = 5;

/** Rolls back the sessions that hold a connection and are doing nothing, and reports each. */
export async function closeIdleSessions({ holders }: DatabaseContext): Promise<void> {
  const closing = [...holders]
    .filter(({ settings, lease }) => !settings.managed && !lease.streaming)
    .map((unit) =>
      unit.gate.ifIdle(() => {
        process.emitWarning(`db.close() had to roll back ${unit.lease.transaction?.holder}. Close each session.`, {
          code: 'ATHANOR_SESSION_LEFT_OPEN',
        });
        return close(unit);
      }),
    );
  await Promise.allSettled(closing);
}

/**
 * Resolves once `isBusy` is false, or at the deadline. It looks only between turns of the event loop, where a call
 * of several statements always has a connection or is waiting for one. So no call has to be counted.
 */
export async function quietBy(deadline: number, isBusy: () => boolean): Promise<void> {
  await nextTurn();
  while (isBusy() && performance.now() < deadline) await sleep(POLL_MS);
}
