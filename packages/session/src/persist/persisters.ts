import { defineExtensionPoint, type ExtensionPoint } from '@athanor/registry';
import type { PersisterFinder } from '../contracts/persister.js';
import { sqlPersister } from './sql-persister.js';

/** The finders of persisters. They are asked in order, once for each class and database, and the SQL one is last. */
export const persisters: ExtensionPoint<PersisterFinder> = defineExtensionPoint('persisters', {
  builtins: () => [() => sqlPersister],
});
