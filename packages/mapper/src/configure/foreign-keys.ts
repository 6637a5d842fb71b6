import type { ForeignKey, TableColumn } from '@athanor/core';
import { columnOf } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';

/** The attributes that hold some columns, or undefined unless the class has them all in its own tables. */
export function attributesFor(mapper: Mapper, columns: readonly TableColumn[]): ColumnAttribute[] | undefined {
  const attributes = columns.map((column) => mapper.attributeFor(column));
  const own = columns.every(({ table }) => mapper.tables.some((mapped) => mapped.table === table));
  return own && attributes.every((attribute) => attribute !== undefined) ? attributes : undefined;
}

/** The topmost class that has all these attributes, among those whose rows are in the same tables. */
export function topmostWith(mapper: Mapper, attributes: readonly ColumnAttribute[], within?: Mapper): Mapper {
  const { parent } = mapper;
  const inherited =
    parent && mapper !== within && attributes.every((attribute) => parent.columns[attribute.slot] === attribute);
  return inherited ? topmostWith(parent, attributes, within) : mapper;
}

/** The foreign keys from one class to another, without those that only join a subclass's table to its parent's. */
export function foreignKeysBetween(child: Mapper, parent: Mapper): ForeignKey[] {
  return child.tables.flatMap(({ table, keyColumns }, depth) =>
    table.references.filter(
      (key) =>
        attributesFor(child, key.columns) &&
        attributesFor(parent, key.targetColumns) &&
        !(depth > 0 && child.root === parent.root && key.columns.every((column) => keyColumns.includes(column))),
    ),
  );
}

/** The columns that a relationship's `foreignKey` option names. */
export function chosenColumns({ options, label }: RelationshipAttribute): TableColumn[] | undefined {
  if (options.foreignKey === undefined) return undefined;
  if (typeof options.foreignKey !== 'function') {
    throw new MappingError(`The foreignKey of ${label} must be a function, as in () => Album.c.artistId.`);
  }
  return [options.foreignKey()].flat().map((column) => columnOf(column, `The foreignKey of ${label}`));
}

/** The one candidate that fits, or an error that says how to choose. */
export function single<Candidate extends { readonly foreignKey: ForeignKey }>(
  candidates: readonly Candidate[],
  chosen: readonly TableColumn[] | undefined,
  label: string,
  between: string,
): Candidate {
  const fitting = candidates.filter(
    ({ foreignKey }) => chosen?.every((column) => foreignKey.columns.includes(column)) ?? true,
  );
  const exact = fitting.filter(({ foreignKey }) => foreignKey.columns.length === chosen?.length);
  if (exact.length === 1 || fitting.length === 1) return exact[0] ?? fitting[0]!;
  const names = (list: readonly Candidate[]): string =>
    list.map(({ foreignKey }) => foreignKey.columns.map((column) => column.label).join(' + ')).join(', ');
  if (fitting.length > 1) {
    throw new MappingError(
      `${label} could use any of these foreign keys: ${names(fitting)}. Choose with foreignKey: () => column.`,
    );
  }
  throw new MappingError(
    candidates.length > 0
      ? `The foreignKey of ${label} is not a foreign key ${between}. These are: ${names(candidates)}.`
      : `${label} needs a foreign key ${between}. Declare one with .references(() => column).`,
  );
}

const same = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** The link over a foreign key, which all relationships over it share. */
export function linkFor(from: Mapper, to: Mapper, foreignKey: ForeignKey): Link {
  const pairs = attributesFor(to, foreignKey.targetColumns)!.map((key, index) => ({
    parent: key,
    child: from.attributeFor(foreignKey.columns[index])!,
  }));
  const byPrimaryKey =
    pairs.length === to.primaryKey.length && pairs.every(({ parent }) => to.primaryKey.includes(parent));
  if (byPrimaryKey) pairs.sort((a, b) => to.primaryKey.indexOf(a.parent) - to.primaryKey.indexOf(b.parent));
  const childKeys = pairs.map(({ child }) => child);
  const parentKeys = pairs.map(({ parent }) => parent);
  const child = topmostWith(from, childKeys);
  const parent = topmostWith(to, parentKeys, to.space);
  const existing = child.links.find(
    (link) => link.parent === parent && same(link.childKeys, childKeys) && same(link.parentKeys, parentKeys),
  );
  if (existing) return existing;

  const link: Link = {
    kind: 'link',
    foreignKey,
    child,
    parent,
    childKeys,
    parentKeys,
    byPrimaryKey,
    nullable: childKeys.some((key) => key.nullable),
    parentSlot: child.root.slotCounts.parents++,
    ledgerSlot: parent.root.slotCounts.ledgers++,
    references: [],
    views: [],
  };
  for (const key of childKeys) key.links.push(link);
  for (const member of child.family()) member.links.push(link);
  for (const member of parent.family()) if (member.space === parent.space) member.incoming.push(link);
  child.root.revision++;
  parent.root.revision++;
  return link;
}
