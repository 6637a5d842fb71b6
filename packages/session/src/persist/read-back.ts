import { Expression, Statement, type TableColumn, tuple } from '@athanor/core';
import { selectNode } from '@athanor/core/internal';
import { keyFrom } from '@athanor/mapper/internal';
import type { PersisterContext, RowWrite } from '../contracts/persister.js';
import { byTable } from './table-rows.js';
import { mayRoundVersion } from './versions.js';

const KEYS_PER_READ = 1000;

/** The columns of one table that the database may have stored otherwise than these writes gave them. */
export function unsureColumns(writes: readonly RowWrite[], depth: number): TableColumn[] {
  const { mapper } = writes[0]!;
  const { version } = mapper;
  const marked = mapper.tables[depth]!.table.columns.filter(({ definition }) => definition.readBack);
  const mayRound = (write: RowWrite): boolean =>
    mayRoundVersion(version!, write.kind === 'insert' ? undefined : write.storedValue(version!));
  const readsVersion = depth === 0 && version?.type.family === 'timestamp' && writes.some(mayRound);
  return readsVersion ? [...new Set([...marked, mapper.columnOf(version)])] : marked;
}

/** Reads what the database has set by itself. It takes a select, since RETURNING does not show what a later trigger does. */
export async function readBack({ transaction, options }: PersisterContext, writes: readonly RowWrite[]): Promise<void> {
  for (const { depth, rows } of byTable(writes)) {
    const columns = unsureColumns(rows, depth);
    const { table, keyColumns, keyAttributes } = rows[0]!.mapper.tables[depth]!;
    for (let start = 0; columns.length > 0 && start < rows.length; start += KEYS_PER_READ) {
      const part = rows.slice(start, start + KEYS_PER_READ);
      const keys = part.map((write) => keyAttributes.map((attribute) => write.value(attribute)));
      const where =
        keyColumns.length === 1 ? new Expression(keyColumns[0]!.node).in(keys.flat()) : tuple(...keyColumns).in(keys);
      const select = selectNode(
        [...keyColumns, ...columns].map(({ node }) => node),
        { from: table.node, where: where.node },
      );
      const found = (await transaction.run(new Statement(select), options)).rows;
      const byKey = new Map(found.map((row) => [keyFrom(keyColumns, (_, index) => row[index]), row]));
      for (const [at, write] of part.entries()) {
        const row = byKey.get(keyFrom(keyColumns, (_, index) => keys[at]![index]));
        for (const [index, column] of columns.entries()) {
          const attribute = write.mapper.attributeFor(column);
          if (row && attribute) write.generate(attribute, row[keyColumns.length + index]);
        }
      }
    }
  }
}
