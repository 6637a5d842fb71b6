import type { CompiledStatement } from '../compiler/compiled-statement.js';
import { rowDecoder } from '../compiler/row-decoder.js';
import type { Dialect } from '../dialect/dialect.js';
import type { ArrayResult, ResultTypes, Rows } from '../dialect/executor.js';
import type { DriverResult } from '../driver/driver.js';
import { StatementError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';

export function decodeResult(
  result: DriverResult,
  compiled: CompiledStatement,
  dialect: Dialect,
  resultTypes: ResultTypes | undefined,
): ArrayResult {
  const { rows, rowCount, fields = [] } = result;
  if (compiled.decode) {
    compiled.decode(rows);
  } else if (compiled.columns.length > 0) {
    rowDecoder(dialect, compiled.columns, fields)(rows);
  } else {
    const columns = fields.map(({ name }) => name);
    const types = columns.length > 0 ? resultTypes?.(columns) : undefined;
    rowDecoder(
      dialect,
      columns.map((name, i) => ({ type: types?.[i], subject: `the column ${name}` })),
      fields,
    )(rows);
    return { rows, rowCount, columns };
  }
  return { rows, rowCount, columns: compiled.keys };
}

/** Turns array rows into what `execute` returns. */
export function toRows<Row>({ rows, rowCount, columns }: ArrayResult, node: StatementNode): Rows<Row> {
  const repeated =
    node.kind === 'raw' && columns?.find((name, i) => columns.indexOf(name) !== i || name === '__proto__');
  if (repeated)
    throw new StatementError(`The result cannot have a key for each column named "${repeated}". Give them aliases.`);
  const objects = columns
    ? rows.map((row) => {
        const object: Record<string, unknown> = {};
        for (let i = 0; i < columns.length; i++) object[columns[i] as string] = row[i];
        return object;
      })
    : rows;
  // Not enumerable, so that the result still deep-equals a plain array.
  return Object.defineProperty(objects, 'rowCount', { value: rowCount }) as Rows<Row>;
}
