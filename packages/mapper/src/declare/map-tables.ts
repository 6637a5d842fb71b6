import { Column, conditionNode, type ExpressionNode, Table, type TableColumn, type TableOptions } from '@athanor/core';
import { allOf, conjuncts } from '@athanor/core/internal';
import type { SubentityOptions } from '../contracts/options.js';
import { MappingError } from '../errors.js';
import type { ColumnAttribute } from '../model/attributes.js';
import type { MappedTable, Mapper } from '../model/mapper.js';

export type Declared = Record<string, Column>;

/** Adds a subclass's columns to its parent's table. They are nullable there, since other classes' rows lack them. */
export function extendTable(table: Table, columns: Declared, options: SubentityOptions): void {
  const fresh = Object.entries(columns).filter(([key, { definition }]) => {
    const existing = table.c[key];
    if (!existing) return true;
    if (existing.type.key === definition.type.key && existing.name === (definition.name ?? existing.name)) return false;
    throw new MappingError(
      `Two subclasses declare ${existing.label} differently. Give both one type and name, or one another key.`,
    );
  });
  table.extend(Object.fromEntries(fresh.map(([key, column]) => [key, column.nullable()])), options);
}

/** The table of a joined subclass. Unless it declares a key or a join of its own, it gets a copy of its parent's key. */
export function joinedTable(name: string, parent: Mapper, columns: Declared, options: SubentityOptions): Table {
  const settings: TableOptions = { naming: parent.root.options.naming, schema: parent.table.schema, ...options };
  const redeclared = parent.primaryKey.filter(({ key }) => key in columns);
  const hasOwnKey =
    options.primaryKey || options.join || Object.values(columns).some(({ definition }) => definition.primaryKey);
  if (hasOwnKey && (redeclared.length === 0 || redeclared.some(({ key }) => columns[key]!.definition.references))) {
    return new Table(name, columns, settings);
  }
  const above = parent.tables.at(-1)!;
  const keys = above.keyAttributes.map(({ key, type }, index) => {
    const column = columns[key] ?? new Column({ type, name: above.keyColumns[index]!.name });
    return [key, column.primaryKey()] as const;
  });
  const key = {
    columns: keys.map(([name]) => name),
    // A parent with a key of its own may be joined by columns that are not declared unique.
    references: () =>
      above.table.uniqueKeys.some((unique) => unique.every((column) => above.keyColumns.includes(column)))
        ? above.keyColumns
        : above.keyAttributes.map((attribute) => parent.columnOf(attribute)),
    onUpdate: 'cascade',
    onDelete: 'cascade',
  } as const;
  const own = Object.entries(columns).filter(([name]) => !key.columns.includes(name));
  return new Table(name, Object.fromEntries([...keys, ...own]), {
    ...settings,
    foreignKeys: [key, ...(options.foreignKeys ?? [])],
  });
}

type KeyPair = readonly [TableColumn, ColumnAttribute];

/** The keys from a subclass's table to its parent's. Its other foreign keys may name classes that are not declared yet. */
function upwardKeys({ table, options, parent }: Mapper): KeyPair[][] {
  const inherited = parent!.tables.at(-1)!.keyAttributes;
  const copies = inherited.map(({ key }) => table.c[key]);
  if (copies.every((column) => column?.primaryKey))
    return [inherited.map((attribute, index) => [copies[index]!, attribute])];
  const declared = [
    ...table.columns.flatMap(({ key, definition: { references } }) =>
      references ? [{ columns: [key], references: references.target }] : [],
    ),
    ...(options.foreignKeys ?? []),
  ];
  return declared.flatMap(({ columns, references }) => {
    try {
      const targets = [references()].flat().map((target) => parent!.attributeFor(target));
      return targets.includes(undefined)
        ? []
        : [columns.map((key, index): KeyPair => [table.column(key), targets[index]!])];
    } catch (error) {
      if (error instanceof ReferenceError) return [];
      throw error;
    }
  });
}

/** How a joined subclass's table is tied to those above it. */
export function inheritanceKey(mapper: Mapper): Pick<MappedTable, 'keyColumns' | 'keyAttributes' | 'criteria'> {
  const { table, options, parent } = mapper;
  const pairs: KeyPair[] = [];
  const criteria: ExpressionNode[] = [];
  if (options.join) {
    for (const term of conjuncts(conditionNode(options.join(table.c), `The join of ${table.name}`))) {
      const sides = term.kind === 'comparison' && term.operator === '=' ? [term.left, term.right] : [];
      const columns = sides.map((side) => (side.kind === 'column' ? side.column : undefined));
      const own = columns.find((column) => column?.table === table);
      const above = columns.map((column) => parent?.attributeFor(column)).find(Boolean);
      if (own && above) pairs.push([own, above]);
      else criteria.push(term);
    }
  } else {
    const upward = upwardKeys(mapper);
    const byPrimaryKey = upward.find((key) => key.every(([column]) => column.primaryKey));
    pairs.push(...(byPrimaryKey ?? (upward.length === 1 ? upward[0]! : [])));
  }
  if (pairs.length === 0) {
    throw new MappingError(
      `The table ${table.name} is not tied to that of ${parent?.name}. Make its key reference the parent's, or give it a join option.`,
    );
  }
  return {
    keyColumns: pairs.map(([column]) => column),
    keyAttributes: pairs.map(([, attribute]) => attribute),
    criteria: allOf(...criteria),
  };
}
