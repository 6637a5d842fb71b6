import {
  type ClassOf,
  definePlugin,
  type Mapper,
  type Persister,
  type Plugin,
  persisters,
  select,
  sqlPersister,
  type TableLike,
} from '@athanor/orm';
import type { TestRunner } from '../dialect/suite.js';
import { declareChecks, type OpenDialect, withTables } from '../orm/harness.js';
import { type Faults, persisterChecks } from './checks.js';
import { Item, Receipt } from './model.js';

/** A persister that is set up for one class, with an empty store. */
export interface PersisterSubject {
  /** The plugins that choose the persister for the class. */
  readonly plugins: readonly Plugin[];
  /** Reads the committed values of each object, by attribute name. The default selects from the class's table. */
  read?(): Promise<readonly object[]>;
}

/** Writes a class by SQL, and fails where a check tells it to. */
function neighbour(entityClass: ClassOf, faults: Faults): Plugin {
  const persister: Persister = {
    name: 'testkit',
    async begin(context) {
      const sql = await sqlPersister.begin(context);
      const insert: typeof sql.insert = (writes) => faults.insert?.() ?? sql.insert(writes);
      return { ...sql, insert, validate: () => faults.validate?.(), prepare: () => faults.prepare?.() };
    },
  };
  const finder = (mapper: Mapper): Persister | undefined => (mapper.class === entityClass ? persister : undefined);
  return definePlugin({ name: 'testkit', setup: (registry) => registry.add(persisters, finder) });
}

/** Declares the conformance suite for a persister. `open` and `setUp` are called for each check. */
export function persisterSuite(
  runner: TestRunner,
  open: OpenDialect,
  setUp: (entityClass: ClassOf & TableLike) => PersisterSubject | Promise<PersisterSubject>,
): void {
  declareChecks(runner, 'persister conformance', persisterChecks, async (check) => {
    const subject = await setUp(Item);
    const faults: Faults = {};
    const plugins = [neighbour(Receipt, faults), ...subject.plugins];
    await withTables(open, { entities: [Item, Receipt], plugins }, (bench) => {
      const stored = async (): Promise<Item[]> => {
        const rows = await (subject.read?.() ?? bench.db.execute(select().from(Item)));
        return ([...rows] as Item[]).sort((a, b) => a.id - b.id);
      };
      const names = async (): Promise<string> => (await stored()).map(({ name }) => name).join(' ');
      return check({ ...bench, faults, stored, names });
    });
  });
}
