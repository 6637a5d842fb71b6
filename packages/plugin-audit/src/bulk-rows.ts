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

/** What SQL has computed for some attributes, in the order of the rows' keys. */
async function readComputed(
  { session, entityClass }: BeforeWriteEvent,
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
    const query = session.query(entityClass).withoutCriteria().where(within);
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

async function beginChange(event: BeforeWriteEvent, mapper: Mapper): Promise<Finish> {
  const { kind, rows, read } = event;
  const { values } = rows[0]!;
  const { primaryKey } = mapper;
  // A statement of the query builder has no other table at hand.
  const isInOwnTable = (attribute: ColumnAttribute): boolean => mapper.columnOf(attribute).table === mapper.table;
  const changed = mapper.columns.filter(
    (attribute) => attribute.key in values || (kind === 'delete' && !attribute.derived && isInOwnTable(attribute)),
  );
  const before = await read!(columnsOf(mapper, [...primaryKey, ...changed]));
  return async () => {
    const keys = before.map((row) => primaryKey.map((attribute, i) => known(values[attribute.key]) ?? row[i]));
    const computed = changed.filter((attribute) => values[attribute.key] instanceof Expression);
    const after = await readComputed(event, mapper, keys, computed);
    return before.map((row, at) => {
      const changes = changed.map((attribute, i): [string, Sides] => {
        const to = computed.includes(attribute) ? after[at]?.[computed.indexOf(attribute)] : values[attribute.key];
        return [attribute.key, { from: row[primaryKey.length + i], to }];
      });
      return historyRow(kind, mapper, keys[at]!, Object.fromEntries(changes), `bulk ${kind}`);
    });
  };
}

/** Reads what a bulk statement is about to change. */
export function beginBulkHistory(event: BeforeWriteEvent): Promise<Finish> {
  const begin = event.kind === 'insert' || event.kind === 'upsert' ? beginInsert : beginChange;
  return begin(event, mapperOf(event.entityClass));
}
