import { afterAll, beforeAll, describe } from 'vitest';
import {
  createScratchDatabase,
  type DatabaseKind,
  databasesOf,
  isAvailable,
  kindOf,
  type ScratchDatabase,
} from './scratch-database.js';

/**
 * Declares a suite once for each database of some kinds. `scratch` is an empty database that lasts for the suite:
 * its `kind` and `database` can be read at once, and the rest from the first hook or test on.
 */
export function describeDatabases(
  title: string,
  body: (scratch: ScratchDatabase) => void,
  kinds?: readonly DatabaseKind[],
): void {
  for (const database of databasesOf(kinds)) {
    describe.skipIf(!isAvailable(database))(`${title} (${database})`, () => {
      const scratch = { kind: kindOf(database), database } as ScratchDatabase;
      beforeAll(async () => void Object.assign(scratch, await createScratchDatabase(database)));
      afterAll(() => scratch.drop?.());
      body(scratch);
    });
  }
}
