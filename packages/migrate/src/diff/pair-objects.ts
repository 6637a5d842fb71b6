import {
  type ConstraintDescription,
  constraintsOf,
  type ObjectDescription,
  type SqlObject,
  type TablePlace,
} from '@athanor/core';
import {
  declaredObjects,
  findObjects,
  type KnownObject,
  knownObject,
  lookUpObjects,
  sameSql,
} from '@athanor/core/internal';
import type { DiffContext } from './context.js';

/** An SQL object as it is and as it is to be. Both are one where it does not change. */
export interface ObjectPair {
  readonly from: KnownObject | undefined;
  readonly to: KnownObject | undefined;
}

/** Whether an object is the statement that makes one of a table's indexes or constraints. */
export function makes({ head }: KnownObject, table: TablePlace, { name }: ConstraintDescription): boolean {
  const isPart = head?.kind === 'index' || head?.kind === 'constraint';
  return (
    isPart &&
    head.name.toLowerCase() === name?.toLowerCase() &&
    head.table?.name.toLowerCase() === table.name.toLowerCase()
  );
}

/**
 * Finds what each declared object is now, and those that are to go. A database rewords SQL, so an object is compared with
 * what the last generated migration recorded of it, and only failing that with the database's own text.
 */
export async function pairObjects(
  objects: readonly SqlObject[],
  previous: readonly ObjectDescription[],
  { connection, ddl, answers, live: tables }: DiffContext,
): Promise<ObjectPair[]> {
  const declared = declaredObjects(objects, ddl);
  const recorded = previous.map((object) => knownObject(object, ddl));
  const live = await lookUpObjects(connection, ddl, [...declared, ...recorded], answers.hasDrops);
  const found = live.find(declared);
  const stillThere = live.find(recorded);
  const present = recorded.filter((object) => stillThere.has(object) || !live.listsKindOf(object));

  const records = findObjects(declared, present, ddl, live.defaultSchema);
  const pairs = declared.map((to): ObjectPair => {
    const record =
      records.get(to) ?? present.find((other) => other.name === to.name && ![...records.values()].includes(other));
    const from = record ?? found.get(to);
    const isMade = tables.some((table) => constraintsOf(table).some((item) => makes(to, table, item)));
    // All that there is to these is that they exist.
    const isBare = from && !record && (to.head?.kind === 'schema' || to.head?.kind === 'extension');
    return { from: (from ? isBare || sameSql(from, to, ddl) : isMade) ? to : from, to };
  });
  const claimed = new Set([...records.values(), ...pairs.map(({ from }) => from)]);
  const givenUp = present.filter(
    (object) =>
      !claimed.has(object) && !declared.some(({ name }) => name === object.name) && !answers.keeps(object.name),
  );
  const known = new Set([...found.values(), ...stillThere.values()]);
  const named = live.all.filter((object) => !known.has(object) && answers.drops(object.name));
  return [...pairs, ...[...givenUp, ...named].map((from) => ({ from, to: undefined }))];
}
