import type { ExpressionNode, ForeignKey, Table, TableColumn } from '@athanor/core';
import { columnsIn } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import type { Link } from '@athanor/mapper/internal';
import { joinsSubclassTable } from './foreign-keys.js';

/** A foreign key of one of a class's tables, whether or not a relationship uses it. */
export interface Reference {
  readonly foreignKey: ForeignKey;
  readonly attributes: readonly ColumnAttribute[];
  readonly link: Link | undefined;
}

/** Columns that two rows may clash on. */
export interface UniqueKey {
  /** The same for all classes that share the table. */
  readonly id: object;
  readonly attributes: readonly ColumnAttribute[];
  /** The rows that a partial index covers. */
  readonly where: ExpressionNode | undefined;
  /** All attributes whose change can free or claim a value. */
  readonly watched: readonly ColumnAttribute[];
  /** False for an index on expressions, of which only the columns are known. */
  readonly exact: boolean;
  /** Whether it is checked only at the commit. */
  readonly deferred: boolean;
}

interface RowKeys {
  readonly revision: number;
  readonly references: readonly Reference[];
  readonly uniques: readonly UniqueKey[];
  /** The attributes that are part of any unique key. */
  readonly unique: ReadonlySet<ColumnAttribute>;
}

const cache = new WeakMap<Mapper, RowKeys>();

function uniquesOf(mapper: Mapper, table: Table): UniqueKey[] {
  const plain = [table.primaryKeyConstraint, ...table.uniques].map(({ columns, deferrable }) => ({
    id: columns,
    columns,
    where: undefined,
    exact: true,
    deferred: deferrable === 'deferred',
  }));
  const indexed = table.indexes
    .filter(({ unique }) => unique)
    .map((index) => ({
      id: index,
      columns: index.columns ?? columnsIn(index.terms.map(({ expression }) => expression)),
      where: index.where,
      exact: index.columns !== undefined,
      deferred: false,
    }));
  const attributesOf = (columns: readonly TableColumn[]): ColumnAttribute[] =>
    columns.flatMap((column) => mapper.attributeFor(column) ?? []);
  return [...plain, ...indexed].flatMap(({ columns, ...key }) => {
    const attributes = attributesOf(columns);
    const watched = [...attributes, ...attributesOf(columnsIn([key.where]))];
    return attributes.length > 0 && attributes.length === columns.length ? [{ ...key, attributes, watched }] : [];
  });
}

/** The foreign and unique keys of a class, by its attributes. */
export function rowKeysOf(mapper: Mapper): RowKeys {
  const known = cache.get(mapper);
  if (known?.revision === mapper.root.revision) return known;
  const references = mapper.tables.flatMap(({ table }) =>
    table.references.flatMap((foreignKey): Reference[] => {
      const attributes = foreignKey.columns.flatMap((column) => mapper.attributeFor(column) ?? []);

      if (joinsSubclassTable(mapper, foreignKey) || attributes.length < foreignKey.columns.length) return [];
      const sameKey = ({ childKeys, foreignKey: { targetTable } }: Link): boolean =>
        targetTable === foreignKey.targetTable &&
        childKeys.length === attributes.length &&
        childKeys.every((key) => attributes.includes(key));
      return [{ foreignKey, attributes, link: mapper.links.find(sameKey) }];
    }),
  );
  const uniques = mapper.tables.flatMap(({ table }) => uniquesOf(mapper, table));
  const keys = {
    revision: mapper.root.revision,
    references,
    uniques,
    unique: new Set(uniques.flatMap(({ watched }) => watched)),
  };
  cache.set(mapper, keys);
  return keys;
}

/** Whether an attribute is part of any foreign key of an object's class. */
export function isKeyPart({ mapper }: { readonly mapper: Mapper }, attribute: ColumnAttribute): boolean {
  return rowKeysOf(mapper).references.some(({ attributes }) => attributes.includes(attribute));
}
