import type { CompiledStatement } from '../compiler/compiled-statement.js';
import { rowDecoder } from '../compiler/row-decoder.js';
import type { Dialect } from '../dialect/dialect.js';
import type { DriverResult } from '../dialect/driver.js';
import { StatementError } from '../errors.js';
import type { StatementNode } from '../tree/nodes.js';
import type { ColumnType } from '../types/column-type.js';

/** What a statement gave, with rows as arrays. */
export interface ArrayResult {
  /** Decoded, and the caller's to keep and change. */
  readonly rows: unknown[][];
  /** Rows returned, or else inserted, matched or deleted. */
  readonly rowCount: number;
  /** The keys of the selection, or the column names of raw SQL. Absent for an array selection. */
  readonly columns: readonly string[] | undefined;
}

/** An array of rows, with the number that were returned, inserted, matched or deleted. */
export type Rows<Row> = Row[] & { readonly rowCount: number };

/** Gives the type of each column of raw SQL, from their names. Undefined leaves one as the database describes it. */
export type ResultTypes = (columns: readonly string[]) => readonly (ColumnType | undefined)[];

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
