import type { TableColumn } from '@athanor/core';
import { allOf, hasValue } from '@athanor/core/internal';
import {
  canBeRespelt,
  coerceKey,
  hasKeyOf,
  type IdentityKey,
  type InstanceState,
  keyFrom,
  keyIn,
  type Link,
} from '@athanor/mapper/internal';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { selectByValues } from './key-lists.js';

// Under a collation that ignores case, a foreign key 'ABC' refers to the row 'abc'. The session goes by exact values until
// a result shows that they do not add up. It then asks the database, and the child holds its parent from there on.

type Key = readonly unknown[];

/** Each key that is asked about is a column of the result. */
const KEYS_PER_QUESTION = 200;

/** The identity of the values of some columns, in their order. */
export const keyOfValues = (columns: readonly Pick<TableColumn, 'type'>[], key: Key): IdentityKey | undefined =>
  keyFrom(columns, (_, index) => key[index]);

/** Asks how a table has stored the unique keys that equal these. Those that no row has are left out. */
export async function storedSpellings(
  unit: UnitOfWork,
  columns: readonly TableColumn[],
  keys: readonly Key[],
): Promise<Map<IdentityKey | undefined, Key>> {
  const stored = new Map<IdentityKey | undefined, Key>();
  if (keys.length === 0 || !canBeRespelt(columns)) return stored;
  const nodes = columns.map(({ node }) => node);
  const distinct = [...new Map(keys.map((key) => [keyOfValues(columns, key), key]))].filter(([id]) => id !== undefined);
  for (let start = 0; start < distinct.length; start += KEYS_PER_QUESTION) {
    const part = distinct.slice(start, start + KEYS_PER_QUESTION);
    const tests = part.map(
      ([, key]) => allOf(...nodes.map((node, index) => hasValue(node, coerceKey(node, key[index]))))!,
    );
    const source = { from: columns[0]!.table.node };
    for (const row of await selectByValues(
      unit,
      [...nodes, ...tests],
      source,
      nodes,
      part.map(([, key]) => key),
    )) {
      for (const [index, [id]] of part.entries())
        if (row[nodes.length + index]) stored.set(id, row.slice(0, nodes.length));
    }
  }
  return stored;
}

/** As `storedSpellings`, as a function from the identity of a key to that of the stored one, or to itself. */
export async function respelling(
  unit: UnitOfWork,
  columns: readonly TableColumn[],
  keys: readonly Key[],
): Promise<(key: IdentityKey | undefined) => IdentityKey | undefined> {
  const stored = await storedSpellings(unit, columns, keys);
  return (key) => (stored.has(key) ? keyOfValues(columns, stored.get(key)!) : key);
}

/** Makes each child hold the parent beside it, where its key is spelt otherwise and the database finds the two equal. */
export async function bindRespelt(
  unit: UnitOfWork,
  link: Link,
  pairs: Iterable<readonly [child: InstanceState, parent: InstanceState | null | undefined]>,
): Promise<void> {
  const doubts: { child: InstanceState; parent: InstanceState; key: Key }[] = [];
  for (const [child, parent] of pairs) {
    if (parent && !child.parentIn(link) && !hasKeyOf(child, link, parent))
      doubts.push({ child, parent, key: link.childKeys.map(({ slot }) => child.values[slot]) });
  }
  const respell = await respelling(
    unit,
    link.foreignKey.targetColumns,
    doubts.map(({ key }) => key),
  );
  for (const { child, parent, key } of doubts) {
    const asked = keyOfValues(link.childKeys, key);
    const isUnmoved = asked !== undefined && !child.parentIn(link) && asked === keyIn(link.childKeys, child.values);
    if (isUnmoved && respell(asked) === keyIn(link.parentKeys, parent.storedValues)) child.setParent(link, parent);
  }
}

/** Does that for the children in the session whose keys resemble those of these parents. */
export async function bindLookalikes(unit: UnitOfWork, link: Link, parents: readonly InstanceState[]): Promise<void> {
  if (!canBeRespelt(link.childKeys)) return;
  const pairs = parents.flatMap((parent) =>
    unit.identity.candidatesFor(parent, link).map((child) => [child, parent] as const),
  );
  await bindRespelt(unit, link, pairs);
}
