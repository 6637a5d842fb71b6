import { StatementError } from '../errors.js';
import type { DeleteNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import { KEYS_PER_LIST, keyIn, keyList } from './keys.js';
import { inParts } from './parts.js';
import { type Columns, checkBatch, type Row, sendPart, template, type Writer } from './writer.js';

export async function deleteRows(writer: Writer, table: Table, keys: Columns, rows: readonly Row[]): Promise<number> {
  checkBatch(table, [], keys, rows, keys.length);
  if (keys.length === 0) throw new StatementError(`A delete of rows of ${table.name} needs keys to find them by.`);
  const statement = template(
    table,
    'delete',
    [keys],
    (): DeleteNode => ({
      kind: 'delete',
      target: table.node,
      where: keyIn(keys),
      allRows: false,
      returning: undefined,
    }),
  );
  const results = await inParts(rows, KEYS_PER_LIST, (part) =>
    sendPart(writer, statement, keyList(keys, part), part.length === rows.length),
  );
  return results.reduce((deleted, { rowCount }) => deleted + rowCount, 0);
}
