import {
  type BeforeWriteEvent,
  type ColumnAttribute,
  Expression,
  type Mapper,
  mapperOf,
  tuple,
  type WrittenRow,
} from '@athanor/orm';
import { type HistoryRow, historyRow, type Sides } from './history-rows.js';

/** Gives the history of a write, once it has been made. */
type Finish = () => Promise<HistoryRow[]>;

const KEYS_PER_READ = 1000;

const known = (value: unknown): unknown => (value instanceof Expression ? undefined : value);

const columnsOf = (mapper: Mapper, attributes: readonly ColumnAttribute[]): Expression[] =>
  attributes.map((attribute) => mapper.columnOf(attribute));

function insertedRow({ kind }: BeforeWriteEvent, mapper: Mapper, values: WrittenRow['values']): HistoryRow {
  const changes = Object.entries(values).map(([name, value]): [string, Sides] => [name, { to: known(value) }]);
  const key = mapper.primaryKey.map((attribute) => known(values[attribute.key]) ?? null);
  return historyRow(kind, mapper, key, Object.fromEntries(changes), `bulk ${kind}`);
}

async function beginInsert(event: BeforeWriteEvent, mapper: Mapper): Promise<Finish> {
  const { rows, read } = event;
  if (!read) return async () => rows.map(({ values }) => insertedRow(event, mapper, values));
  const selected = Object.entries(rows[0]!.values).filter(([, value]) => value instanceof Expression);
  const found = await read(selected.map(([, value]) => value as Expression));
  const valuesOf = (row: unknown[]): WrittenRow['values'] =>
    Object.fromEntries(selected.map(([name], i) => [name, row[i]]));
  return async () => found.map((row) => insertedRow(event, mapper, valuesOf(row)));
}

/** What a class's rows hold for some attributes, in the order of their keys. */
async function readStored(
  { session }: BeforeWriteEvent,
  mapper: Mapper,
  keys: readonly unknown[][],
  attributes: readonly ColumnAttribute[],
): Promise<(unknown[] | undefined)[]> {
  const keyColumns = columnsOf(mapper, mapper.primaryKey);
  const names = [...mapper.primaryKey, ...attributes].map(({ key }) => key);
  const spell = (row: readonly unknown[]): string => historyRow('update', mapper, row, {}, '').rowKey;
  const found = new Map<string, unknown[]>();
  const keyIsShown = mapper.primaryKey.every(({ column }) => !column.definition.hidden);
  for (let start = 0; keyIsShown && attributes.length > 0 && start < keys.length; start += KEYS_PER_READ) {
    const some = keys.slice(start, start + KEYS_PER_READ);
    const within = keyColumns.length > 1 ? tuple(...keyColumns).in(some as never) : keyColumns[0]!.in(some.flat());
    const query = session.query(mapper.class).withoutCriteria().where(within);
    for (const row of (await query
      .select(...(names as never[]))
      .plain()
      .all()) as Record<string, unknown>[]) {
      const values = names.map((name) => row[name]);
      found.set(spell(values), values.slice(keyColumns.length));
    }
  }
  return keys.map((key) => found.get(spell(key)));
}

async function beginUpdate(event: BeforeWriteEvent, mapper: Mapper): Promise<Finish> {
  const { values } = event.rows[0]!;
  const { primaryKey } = mapper;
  const changed = mapper.columns.filter(({ key }) => key in values);
  const computed = changed.filter(({ key }) => values[key] instanceof Expression);
  const newKey = primaryKey.map((attribute) =>
    computed.includes(attribute) ? (values[attribute.key] as Expression) : mapper.columnOf(attribute),
  );
  const before = await event.read!([...newKey, ...columnsOf(mapper, changed)]);
  return async () => {
    const keys = before.map((row) => primaryKey.map((attribute, i) => known(values[attribute.key]) ?? row[i]));
    const after = await readStored(event, mapper, keys, computed);
    // An expression may have given the write another key than it gave the read.
    const keyAt = (at: number): unknown[] =>
      primaryKey.map((attribute, i) => (computed.includes(attribute) && !after[at] ? null : keys[at]![i]));
    return before.map((row, at) => {
      const changes = changed.map((attribute, i): [string, Sides] => {
        const to = computed.includes(attribute) ? after[at]?.[computed.indexOf(attribute)] : values[attribute.key];
        return [attribute.key, { from: row[primaryKey.length + i], to }];
      });
      return historyRow('update', mapper, keyAt(at), Object.fromEntries(changes), 'bulk update');
    });
  };
}

const storedAttributes = ({ columns }: Mapper): ColumnAttribute[] => columns.filter(({ derived }) => !derived);

function deletedRow(mapper: Mapper, key: unknown[], attributes: ColumnAttribute[], values: unknown[]): HistoryRow {
  const changes = attributes.map((attribute, i): [string, Sides] => [attribute.key, { from: values[i] }]);
  return historyRow('delete', mapper, key, Object.fromEntries(changes), 'bulk delete');
}

async function beginDelete(event: BeforeWriteEvent, mapper: Mapper): Promise<Finish> {
  const width = mapper.primaryKey.length;
  // A statement of the query builder has no other table at hand.
  const own = storedAttributes(mapper).filter((attribute) => mapper.columnOf(attribute).table === mapper.table);
  const found = await event.read!(columnsOf(mapper, [...mapper.primaryKey, ...own]));
  const keys = found.map((row) => row.slice(0, width));
  const history = found.map((row, at) => deletedRow(mapper, keys[at]!, own, row.slice(width)));
  // Each class that finds a row knows more of it than the one above.
  for (const member of mapper.family().filter(({ space, parent }) => space === mapper.space && parent)) {
    const attributes = storedAttributes(member);
    for (const [at, values] of (await readStored(event, member, keys, attributes)).entries())
      if (values) history[at] = deletedRow(member, keys[at]!, attributes, values);
  }
  return async () => history;
}

const BEGIN = { insert: beginInsert, upsert: beginInsert, update: beginUpdate, delete: beginDelete };

/** Reads what a bulk statement is about to change. */
export function beginBulkHistory(event: BeforeWriteEvent): Promise<Finish> {
  return BEGIN[event.kind](event, mapperOf(event.entityClass));
}
