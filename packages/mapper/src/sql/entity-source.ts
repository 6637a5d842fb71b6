import type {
  ColumnNode,
  ExpressionNode,
  JoinNode,
  Node,
  SourceNode,
  Table,
  TableColumn,
  TableNode,
} from '@athanor/core';
import { allOf, constantNode, joinNode, pairwiseEqual, replaceColumns, selectNode } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { ColumnAttribute } from '../model/attributes.js';
import type { MappedTable, Mapper } from '../model/mapper.js';
import { classCriterion, hasOwnRows } from '../model/polymorphism.js';

/** How a statement reads the objects of a class. */
export interface EntitySource {
  readonly mapper: Mapper;
  readonly from: SourceNode;
  /** The tables below the base one, down to the class's own, and then the outer-joined subclasses'. */
  readonly joins: readonly JoinNode[];
  /** What sets the class's rows apart from others in those tables. */
  readonly where: ExpressionNode | undefined;
  /** The tables whose columns can be read. */
  readonly tables: ReadonlySet<Table>;
  /** For a union of concrete classes: the class of each branch, and the column that numbers the branches. */
  readonly branches: { readonly spaces: readonly Mapper[]; readonly node: ExpressionNode } | undefined;
  /** Rewrites an expression over the class's columns so that it reads this source. */
  adapt<N extends Node>(node: N): N;
  column(attribute: ColumnAttribute): ExpressionNode;
}

/** The options of `entitySource`. */
export interface SourceOptions {
  /** A name for the source, where its tables' own names would clash. */
  readonly alias?: string | undefined;
  /** Subclasses whose tables are outer-joined. */
  readonly subclasses?: readonly Mapper[] | undefined;
}

/** The classes with a base table of their own whose objects a query for this class finds. */
export function spacesOf(mapper: Mapper): Mapper[] {
  const below = mapper.family().filter((member) => member !== mapper && member.space === member);
  const unknown = below.find((member) => !member.known && !member.options.abstract);
  if (unknown) {
    throw new MappingError(
      `${mapper.name} has a concrete subclass on the table ${unknown.table.name}, but its class is not known. ` +
        'Add the class to `entities`, or pass it to register().',
    );
  }
  return [mapper.space, ...below].filter(hasOwnRows).map((space) => space.configured());
}

/** The condition that joins a subclass's table to those above it. */
export function inheritanceJoin(mapper: Mapper, { keyColumns, keyAttributes, criteria }: MappedTable): ExpressionNode {
  const above = keyAttributes.map((attribute) => mapper.columnOf(attribute).node);
  return allOf(
    pairwiseEqual(
      keyColumns.map(({ node }) => node),
      above,
    ),
    criteria,
  )!;
}

const readers = new WeakMap<TableNode, Mapper>();

function nodeFor(mapper: Mapper, table: Table, alias: string | undefined): TableNode {
  const node = { ...table.node, alias };
  readers.set(node, mapper);
  return node;
}

/** The class that a table of a statement is read for, if a source has put it there. */
export function classReadBy(node: TableNode): Mapper | undefined {
  return readers.get(node);
}

/** The tables, joins and criteria that read a class. */
export function entitySource(mapper: Mapper, options: SourceOptions = {}): EntitySource {
  const spaces = spacesOf(mapper);
  if (spaces.length === 0) throw new MappingError(`${mapper.name} is abstract and has no subclass, so it has no rows.`);
  return spaces.length === 1 && spaces[0] === mapper.space
    ? tableSource(mapper, options)
    : unionSource(mapper, spaces, options);
}

/** The tables of one class alone, without its concrete subclasses. */
export function tableSource(mapper: Mapper, { alias, subclasses = [] }: SourceOptions = {}): EntitySource {
  const owners = new Map<Table, readonly [Mapper, MappedTable]>();
  for (const member of [mapper, ...subclasses]) {
    for (const mapped of member.tables) if (!owners.has(mapped.table)) owners.set(mapped.table, [member, mapped]);
  }
  const tables = [...owners.keys()];
  const aliasOf = (table: Table): string | undefined =>
    alias && (table === tables[0] ? alias : `${alias}_${tables.indexOf(table)}`);
  const names = new Set([...tables, mapper.root.table].map(({ name }) => name));

  const locate = (given: TableColumn): ColumnNode | undefined => {
    const inherited = owners.has(given.table) ? undefined : mapper.attributeFor(given);
    const column = inherited ? mapper.columnOf(inherited) : given;
    if (!owners.has(column.table)) return undefined;
    return alias ? { ...column.node, qualifier: aliasOf(column.table)! } : column.node;
  };
  const verbatim = !alias && mapper.space === mapper.root;
  const adapt = <N extends Node>(node: N): N => (verbatim ? node : replaceColumns(node, names, locate));
  const sourceOf = (table: Table): SourceNode => nodeFor(mapper, table, aliasOf(table));
  const criterion = classCriterion(mapper);
  return {
    mapper,
    from: sourceOf(tables[0]!),
    joins: [...owners.values()].slice(1).map(([member, mapped]) =>
      // Outer even for the class's own tables, so that a missing row is noticed and not passed over.
      joinNode('left', sourceOf(mapped.table), adapt(inheritanceJoin(member, mapped))),
    ),
    where: criterion && adapt(criterion.node),
    tables: new Set(tables),
    branches: undefined,
    adapt,
    column: (attribute) => (attribute.derived ? adapt(attribute.derived.node) : locate(attribute.column)!),
  };
}

function unionSource(mapper: Mapper, spaces: readonly Mapper[], { alias }: SourceOptions): EntitySource {
  const name = alias ?? mapper.table.name;
  // A column and its copies in the tables of subclasses share one place in the union.
  const origin = (column: TableColumn, space: Mapper): TableColumn => space.attributeFor(column)?.column ?? column;
  const places = [...new Set(spaces.flatMap((space) => space.table.columns.map((column) => origin(column, space))))];
  const queries = spaces.map((space, index) => {
    const columns = places.map((place): ExpressionNode => {
      const own = space.table.columns.find((column) => origin(column, space) === place);
      return (
        own?.node ?? { kind: 'cast', type: place.type, operand: { kind: 'constant', type: place.type, value: null } }
      );
    });
    const where = space === mapper.space ? classCriterion(mapper)?.node : undefined;
    return selectNode([...columns, constantNode(index)], { from: nodeFor(mapper, space.table, undefined), where });
  });
  const output = (index: number, { type }: { type: ColumnNode['type'] }): ColumnNode => ({
    kind: 'column',
    type,
    qualifier: name,
    name: `c${index}`,
    column: undefined,
  });
  const locate = (column: TableColumn): ColumnNode | undefined => {
    const owner = mapper.family().find((member) => member.attributeFor(column));
    const index = places.indexOf(owner ? origin(column, owner) : column);
    return index < 0 ? undefined : output(index, column);
  };
  const tables = new Set([mapper.table, ...spaces.map(({ table }) => table)]);
  const names = new Set([mapper.root.table, ...tables].map((table) => table.name));
  const adapt = <N extends Node>(node: N): N => replaceColumns(node, names, locate);
  const paging = { orderBy: [], limit: undefined, offset: undefined };
  const query =
    queries.length === 1 ? queries[0]! : ({ kind: 'compound', operator: 'union all', queries, ...paging } as const);
  return {
    mapper,
    from: { kind: 'derived', query, alias: name },
    joins: [],
    where: undefined,
    tables,
    branches: { spaces, node: output(places.length, constantNode(0)) },
    adapt,
    column: (attribute) => (attribute.derived ? adapt(attribute.derived.node) : locate(attribute.column)!),
  };
}
