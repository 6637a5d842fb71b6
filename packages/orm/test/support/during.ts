import { listen } from '@athanor/orm';

/** Runs `act` once, when the first such statement is sent. */
export function during(db, verb: RegExp, act: () => unknown): void {
  const stop = listen(db, 'statement', (event) => {
    if (!verb.test(event.sql)) return;
    stop();
    act();
  });
}
