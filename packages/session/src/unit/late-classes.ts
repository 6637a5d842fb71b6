// A class that `connect` was not given is taken in on first use. But criteria, persisters and listeners go by class,
// so a second class on a table would pass those of the first. A hot reload makes just such a class.
import { ConfigurationError, type Table } from '@athanor/core';
import type { Dispatcher } from '@athanor/events';
import type { Mapper } from '@athanor/mapper';
import { mapperOfTable } from '@athanor/mapper/internal';
import type { Criterion } from '../contracts/criteria.js';
import type { SessionEvents } from '../contracts/events.js';
import { type Catalog, mayBeOneTable } from './catalog.js';

/** What decides whether a class is guarded in a session. */
interface Guards {
  readonly db: { readonly catalog: Catalog; readonly criteria: ReadonlySet<Criterion> };
  readonly criteria: ReadonlySet<Criterion> | undefined;
  readonly events: Dispatcher<SessionEvents>;
}

const RECIPE =
  "If a hot reload or a second bundle has made a copy of the class, keep only the driver's pool on globalThis, and " +
  'call connect() in each copy. Otherwise add the class to entities.';

function notGivenError(late: Mapper, guarded: Mapper, guard: string): ConfigurationError {
  return new ConfigurationError(
    `${late.name} is not among this database's entities, and would pass ${guard} of another class on the table ` +
      `${late.table.name}, ${guarded.name}. ${RECIPE}`,
    'CLASS_NOT_GIVEN',
  );
}

const originalOf = (mapper: Mapper): Mapper =>
  mapper.settings.original ? originalOf(mapper.settings.original) : mapper;

/** Whether a class is a variant of another, at any remove, and so obeys its criteria. */
function isVariantOf({ settings: { original } }: Mapper, other: Mapper): boolean {
  return original !== undefined && (original === other || isVariantOf(original, other));
}

/** What a late class would pass on its way to the table of a known one, if anything. */
function guardPassed({ db, criteria = new Set(), events }: Guards, late: Mapper, known: Mapper): string | undefined {
  const hasCriteria = [...db.criteria, ...criteria].some(
    ({ mapper }) => (mapper.root === known.root || isVariantOf(known, mapper)) && !isVariantOf(late, mapper),
  );
  // Criteria go by the table object, which two plain classes may share.
  if (hasCriteria && late.table !== known.table) return 'the criteria';
  if (db.catalog.persisterOf(late) !== db.catalog.persisterOf(known)) return 'the persister';
  // These listeners add criteria and keep audits, for classes that only they know.
  return events.has('query') || events.has('afterFlush') ? 'the listeners or the audit' : undefined;
}

/** Takes a class into the session's database, with all that it leads to, unless one of them would pass a guard. */
export function admitClass(session: Guards, mapper: Mapper): Mapper {
  for (const [late, known] of session.db.catalog.namesakesFrom(mapper)) {
    const guard = guardPassed(session, late, known);
    if (guard) throw notGivenError(late, known, guard);
  }
  return session.db.catalog.include(mapper);
}

/** Refuses a guard that names a late class on the table of a given one, since it would guard nothing. */
export function refuseCopy(catalog: Catalog, named: Mapper): void {
  if (catalog.wasGiven(named)) return;
  const given = catalog
    .namesakesOf(named)
    .find((other) => catalog.wasGiven(other) && originalOf(other) !== originalOf(named));
  if (!given) return;
  throw new ConfigurationError(
    `A criterion or plugin names ${named.name}, which is not among this database's entities, and so would not cover ` +
      `another class on the table ${named.table.name}, ${given.name}. ${RECIPE}`,
    'CLASS_NOT_GIVEN',
  );
}

/** Refuses a statement that reaches the table of a class with criteria through a late class, as a subquery may. */
export function checkTableOfLateClass(catalog: Catalog, table: Table, guarded: Mapper): void {
  const late = mapperOfTable(table);
  if (!late || late.root === guarded.root || catalog.wasGiven(late)) return;
  // Variants of one class share its criteria.
  if (originalOf(late) === originalOf(guarded)) return;
  const isNamesake = (own: Table): boolean => own !== table && mayBeOneTable(own, table);
  if (guarded.root.family().some((member) => isNamesake(member.table)))
    throw notGivenError(late, guarded, 'the criteria');
}
