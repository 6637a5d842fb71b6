import type { TableColumn } from '@athanor/core';
import type { ColumnAttribute } from '@athanor/mapper';
import type { MappedTable } from '@athanor/mapper/internal';
import { StaleDataError } from '../base/errors.js';
import type { Persister, PersisterContext, RowWrite } from '../contracts/persister.js';
import { readBack, unsureColumns } from './read-back.js';
import { byTable, fixedColumns, giveSameColumns, insertRows } from './table-rows.js';

interface RowKey {
  readonly columns: readonly TableColumn[];
  /** Puts a row's values for those columns at the end of an array. */
  fill(write: RowWrite, values: unknown[]): unknown[];
}

/** What finds a row in one table: its key, and in the base table its version. */
function rowKey({ mapper, auxiliary }: RowWrite, depth: number, afterBase: boolean): RowKey {
  const mapped = mapper.tables[depth]!;
  const version = depth === 0 && !auxiliary ? mapper.version : undefined;
  const attributes = version ? [...mapped.keyAttributes, version] : mapped.keyAttributes;
  const fixed = fixedColumns(mapped);
  return {
    columns: [...mapped.keyColumns, ...(version ? [mapper.columnOf(version)] : []), ...fixed.map(([column]) => column)],
    fill(write, values) {
      let at = values.length - attributes.length - fixed.length;
      // A changed key has reached a joined table by the time that table is updated, through ON UPDATE CASCADE.
      for (let index = 0; index < attributes.length; index++)
        values[at++] = afterBase ? write.value(attributes[index]!) : write.storedValue(attributes[index]!);
      for (let index = 0; index < fixed.length; index++) values[at++] = fixed[index]![1];
      return values;
    },
  };
}

function checkCount(writes: readonly RowWrite[], matched: number, { table }: MappedTable): void {
  if (matched === writes.length) return;
  const [first] = writes as [RowWrite];
  const which = writes.length === 1 ? first.label : `one of ${writes.length} ${first.mapper.name} objects`;
  throw new StaleDataError(
    `The ${first.kind} of ${which} expected ${writes.length} row(s) in ${table.name} and matched ${matched}: ` +
      `someone else has ${first.mapper.version ? 'changed or ' : ''}deleted it.`,
  );
}

/** Rows that set the same columns of a table, in their order. */
function byColumns(
  writes: readonly RowWrite[],
  depth: number,
): { attributes: ColumnAttribute[]; writes: RowWrite[] }[] {
  const groups = new Map<string, { attributes: ColumnAttribute[]; writes: RowWrite[] }>();
  let previous: RowWrite | undefined;
  let group: { attributes: ColumnAttribute[]; writes: RowWrite[] } | undefined;
  writes.forEach((write) => {
    if (
      write.attributes !== previous?.attributes ||
      write.mapper !== previous.mapper ||
      write.auxiliary !== previous.auxiliary
    ) {
      const own = write.mapper.tables[depth]!.attributes;
      const attributes = write.attributes.filter((attribute) => own.includes(attribute));
      const name = `${write.auxiliary} ${JSON.stringify(attributes.map(({ slot, column }) => [slot, column.key]))}`;
      group = groups.get(name) ?? { attributes, writes: [] };
      if (attributes.length > 0) groups.set(name, group);
    }
    group!.writes.push(write);
    previous = write;
  });
  return [...groups.values()];
}

async function update({ transaction, options }: PersisterContext, all: readonly RowWrite[]): Promise<void> {
  for (const { depth, rows } of byTable(all)) {
    for (const { attributes, writes } of byColumns(rows, depth)) {
      const { mapper } = writes[0]!;
      const mapped = mapper.tables[depth]!;
      const set = attributes.map((attribute) => mapper.columnOf(attribute));
      const returning = mapped.table.columns.filter(
        (column) => column.definition.computed || (column.onUpdate?.source === 'sql' && !set.includes(column)),
      );
      const key = rowKey(writes[0]!, depth, depth > 0);
      const values = writes.map((write) => {
        const row = new Array(attributes.length + key.columns.length);
        for (let index = 0; index < attributes.length; index++) row[index] = write.value(attributes[index]!);
        return key.fill(write, row);
      });
      const result = await transaction.updateRows(mapped.table, set, key.columns, values, returning, options);
      checkCount(writes, result.rowCount, mapped);
      for (const [index, column] of returning.entries()) {
        for (const [at, write] of writes.entries()) {
          const attribute = write.mapper.attributeFor(column);
          if (attribute) write.generate(attribute, result.rows[at]![index]);
        }
      }
    }
  }
}

async function remove({ transaction, options }: PersisterContext, all: readonly RowWrite[]): Promise<void> {
  for (const { depth, rows } of byTable(all).reverse()) {
    const { mapper } = rows[0]!;
    const mapped = mapper.tables[depth]!;
    const key = rowKey(rows[0]!, depth, false);
    const count = await transaction.deleteRows(
      mapped.table,
      key.columns,
      rows.map((write) => key.fill(write, new Array(key.columns.length))),
      options,
    );
    if (depth === 0 || mapper.root.options.missingSubclassRow !== 'nulls') checkCount(rows, count, mapped);
  }
}

/** For more rows than this, a wait saved does not pay for the look at each of them. */
const FEW_ROWS = 200;

/** Whether the SQL persister hands these writes to the engine in one call, and does so at once. */
export function takeOneCall(writes: readonly RowWrite[]): boolean {
  const { kind, mapper } = writes[0]!;
  const isOneTable = mapper.tables.length === 1 && writes.every((write) => write.mapper === mapper);
  if (writes.length > FEW_ROWS || !isOneTable) return false;
  if (kind === 'delete') return true;
  if (unsureColumns(writes, 0).length > 0) return false;
  return kind === 'update' ? byColumns(writes, 0).length <= 1 : giveSameColumns(writes);
}

/** Writes objects to their tables, in batches. Another persister may hand it the rows that it does not want itself. */
export const sqlPersister: Persister = {
  name: 'sql',
  bulk: ['insert', 'update', 'delete'],
  begin: (context) => ({
    insert: (writes) => insertRows(context.transaction, writes, context.options).then(() => readBack(context, writes)),
    update: (writes) => update(context, writes).then(() => readBack(context, writes)),
    delete: (writes) => remove(context, writes),
  }),
};
