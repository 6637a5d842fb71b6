import { BoundedMap, type ExpressionNode, type Prepared, type Table } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import {
  classOfIdentity,
  discriminatorOf,
  type EntitySource,
  entitySource,
  rowDiscriminatorOf,
  sameSpaceFamily,
  tableSource,
} from '@athanor/mapper/internal';

/** Where the columns of a key are in a row. */
export type Places = readonly Pick<ColumnAttribute, 'type' | 'slot'>[];

/** What to read of a class, and under what name. */
export interface ReaderOptions {
  readonly alias?: string | undefined;
  /** Subclasses whose tables are outer-joined. */
  readonly subclasses?: readonly Mapper[] | undefined;
  /** Leaves out concrete subclasses, whose keys are their own. */
  readonly ownTables?: boolean | undefined;
  /** Reads only these, and what a session cannot do without. */
  readonly only?: readonly ColumnAttribute[] | undefined;
  /** Reads these although they are deferred. */
  readonly also?: readonly ColumnAttribute[] | undefined;
}

/** Whether a column ties objects together or tells them apart, and so is always loaded. */
function isEssential(mapper: Mapper, attribute: ColumnAttribute): boolean {
  const has = (keys: readonly ColumnAttribute[]): boolean => keys.includes(attribute);
  return (
    has(mapper.primaryKey) ||
    attribute === mapper.version ||
    attribute === mapper.discriminator ||
    attribute.links.length + attribute.filters.length > 0 ||
    attribute.column.table.references.some(({ columns }) => columns.includes(attribute.column)) ||
    mapper
      .family()
      .some(
        ({ incoming, junctions, tables }) =>
          incoming.some(({ parentKeys }) => has(parentKeys)) ||
          junctions.some(({ keys }) => has(keys)) ||
          tables.some(({ keyAttributes }) => has(keyAttributes)),
      )
  );
}

/** The columns that a statement selects for a class, and where each value of each subclass is among them. */
export class RowReader {
  readonly mapper: Mapper;
  readonly source: EntitySource;
  readonly columns: ExpressionNode[] = [];
  /** The derived attributes that it reads, of its class and its subclasses. */
  readonly derived: readonly ColumnAttribute[];
  /** A row is already an object's values, slot for slot. */
  readonly direct: boolean;
  /** Whether a row's class is told by code. */
  readonly classifiedByCode: boolean;
  /** Where the first column of the key is. It is null in the row of an outer join that found nothing. */
  readonly keyAt: number;
  /** Where to see whether each joined table has its row. */
  readonly presence = new Map<Table, number>();
  /** The statement that reads one object by key. */
  byKey: Prepared | undefined;
  readonly #options: ReaderOptions;
  readonly #layouts = new Map<Mapper, readonly number[]>();
  readonly #classes = new Map<Mapper, Map<unknown, Mapper>>();
  readonly #discriminatorAt: number;
  readonly #branchAt: number;

  constructor(mapper: Mapper, options: ReaderOptions) {
    const source = (options.ownTables ? tableSource : entitySource)(mapper, options);
    const family = source.branches ? mapper.family() : sameSpaceFamily(mapper);
    this.mapper = mapper;
    this.source = source;
    this.#options = options;
    const derived = new Set(family.flatMap(({ columns }) => columns.filter((column) => column.derived)));
    this.derived = [...derived].filter((attribute) => this.wants(attribute.owner, attribute));
    // Each is read once for all the classes that have it. One that needs a subclass's table is left for later.
    const canDerive = ({ owner }: ColumnAttribute): boolean =>
      mapper.isA(owner) || (!source.branches && owner.tables.every(({ table }) => source.tables.has(table)));
    const derivedAt = new Map(this.derived.filter(canDerive).map((each) => [each, this.#place(source.column(each))]));
    for (const member of family) {
      const inScope = (attribute: ColumnAttribute): boolean => source.tables.has(member.columnOf(attribute).table);
      const place = (attribute: ColumnAttribute): number => {
        if (attribute.derived) return derivedAt.get(attribute) ?? -1;
        return inScope(attribute) && this.wants(member, attribute) ? this.#place(source.column(attribute)) : -1;
      };
      this.#layouts.set(member, member.columns.map(place));
      for (const { table, keyColumns } of member.tables.slice(1)) {
        if (source.tables.has(table)) this.presence.set(table, this.#place(source.adapt(keyColumns[0]!.node)));
      }
    }
    const hierarchy = mapper.root.children.length > 0;
    const discriminator =
      hierarchy && family.some((member) => member.space !== member) ? discriminatorOf(mapper) : undefined;
    this.#discriminatorAt = discriminator ? this.#place(source.adapt(discriminator.node)) : -1;
    this.#branchAt = source.branches ? this.#place(source.branches.node) : -1;
    this.classifiedByCode = hierarchy && rowDiscriminatorOf(mapper) !== undefined;
    this.keyAt = this.placesOf(mapper.primaryKey)[0]!.slot;
    this.direct = !hierarchy && this.#layouts.get(mapper)!.every((index, slot) => index === slot);
  }

  wants(mapper: Mapper, attribute: ColumnAttribute): boolean {
    const { only, also } = this.#options;
    return (
      also?.includes(attribute) ||
      (only ? only.includes(attribute) : !attribute.deferred) ||
      isEssential(mapper, attribute)
    );
  }

  /** Where some columns of its own class are in a row that has its columns from `offset` on. */
  placesOf(attributes: readonly ColumnAttribute[], offset = 0): Places {
    const layout = this.#layouts.get(this.mapper)!;
    return attributes.map(({ type, slot }) => ({ type, slot: offset + layout[slot]! }));
  }

  /** The class among whose keys a row's is. */
  spaceOf(row: readonly unknown[], offset = 0): Mapper {
    const { branches } = this.source;
    return branches ? branches.spaces[row[offset + this.#branchAt] as number]! : this.mapper.space;
  }

  /** The class of a row as far as its stored values tell. */
  classOf(row: readonly unknown[], offset: number): Mapper {
    const { branches } = this.source;
    const space = this.spaceOf(row, offset);
    if (this.#discriminatorAt < 0 || space.children.every((child) => child.space === child))
      return branches ? space : this.mapper;
    const value = row[offset + this.#discriminatorAt];
    const known = this.#classes.get(space) ?? new Map<unknown, Mapper>();
    let mapper = known.get(value);
    if (!mapper) {
      mapper = classOfIdentity(space, value);
      // The values that a fallback class takes are not known in advance, so they could fill memory.
      if (known.size < 1000) this.#classes.set(space, known.set(value, mapper));
    }
    return mapper;
  }

  /** An object's values by slot. Those that the statement did not read are undefined. */
  valuesOf(mapper: Mapper, row: readonly unknown[], offset: number): unknown[] {
    const layout = this.#layouts.get(mapper) ?? this.#layouts.get(this.mapper)!;
    const values = new Array(mapper.columns.length).fill(undefined);
    for (let slot = 0; slot < layout.length; slot++) if (layout[slot]! >= 0) values[slot] = row[offset + layout[slot]!];
    return values;
  }

  #place(node: ExpressionNode): number {
    const same = (other: ExpressionNode): boolean =>
      node.kind === 'column' &&
      other.kind === 'column' &&
      other.name === node.name &&
      other.qualifier === node.qualifier;
    const index = this.columns.findIndex(same);
    return index >= 0 ? index : this.columns.push(node) - 1;
  }
}

interface Readers {
  readonly revision: number;
  plain?: RowReader;
  readonly others: BoundedMap<string, RowReader>;
}

const cache = new WeakMap<Mapper, Readers>();

/** The reader of a class, built once for each set of options. */
export function readerFor(mapper: Mapper, options?: ReaderOptions): RowReader {
  let readers = cache.get(mapper);
  if (readers?.revision !== mapper.root.revision) {
    readers = { revision: mapper.root.revision, others: new BoundedMap(64) };
    cache.set(mapper, readers);
  }
  const { alias, subclasses, only, also, ownTables } = options ?? {};
  if (!alias && !subclasses && !only && !also?.length && !(ownTables && mapper.children.length > 0)) {
    readers.plain ??= new RowReader(mapper, {});
    return readers.plain;
  }
  const family = mapper.root.family();
  const ids = (attributes: readonly ColumnAttribute[] | undefined): unknown =>
    attributes?.map(({ owner, slot }) => [family.indexOf(owner), slot]);
  const key = JSON.stringify([
    alias,
    subclasses?.map((member) => family.indexOf(member)),
    ids(only),
    ids(also),
    ownTables,
  ]);
  return (
    readers.others.get(key) ??
    readers.others.set(key, new RowReader(mapper, { alias, subclasses, only, also, ownTables }))
  );
}
