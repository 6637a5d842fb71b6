import { afterAll, beforeAll, describe } from 'vitest';
import { createScratchDatabase, type DatabaseKind, isAvailable, type ScratchDatabase } from './scratch-database.js';

/**
 * Declares a suite once for each database. `scratch` is an empty database that lasts for the suite:
 * its `kind` can be read at once, and the rest from the first hook or test on.
 */
export function describeDatabases(
  title: string,
  body: (scratch: ScratchDatabase) => void,
  kinds: readonly DatabaseKind[] = ['sqlite', 'postgres', 'mysql'],
): void {
  for (const kind of kinds) {
    describe.skipIf(!isAvailable(kind))(`${title} (${kind})`, () => {
      const scratch = { kind } as ScratchDatabase;
      beforeAll(async () => void Object.assign(scratch, await createScratchDatabase(kind)));
      afterAll(() => scratch.drop?.());
      body(scratch);
    });
  }
}
