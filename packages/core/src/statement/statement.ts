import { type CompiledSql, type SqlTarget, type ToSqlOptions, toSQL } from '../compiler/to-sql.js';
import { describeValue, StatementError } from '../errors.js';
import type { Projection, StatementNode } from '../model/nodes.js';
import { expressionNode, Fragment, type NoRow, type QueryOf, type Typed } from '../model/operand.js';
import { isPlainObject } from '../types/json.js';

/** An immutable statement whose rows are of type `Row`. `new Statement(node)` makes any statement node runnable. */
export class Statement<Row = unknown, N extends StatementNode = StatementNode> extends Fragment<N> {
  /** For types only. */
  declare readonly $row: Row;

  /** The text and parameters that would be sent to an engine or a dialect. */
  toSQL(target: SqlTarget, options?: ToSqlOptions): CompiledSql {
    return toSQL(this.node, target, options);
  }
}

type Selectable = Typed | QueryOf<unknown>;

/** What to return: an object of expressions for object rows, or an array for array rows. */
export type Selection = Readonly<Record<string, Selectable>> | readonly Selectable[] | readonly [];

/** The row of a selection, where the sources named in `Outer` are outer-joined. */
export type SelectedRow<S, Outer extends string = never> = {
  -readonly [K in keyof S]: S[K] extends Typed<infer T, infer Source>
    ? [Source & Outer] extends [never]
      ? T
      : T | null
    : S[K] extends QueryOf<infer T>
      ? T | NoRow<S[K]>
      : never;
} & {};

export function projectionFrom(selection: unknown, subject: string): Projection {
  if (!Array.isArray(selection) && !isPlainObject(selection)) {
    throw new StatementError(
      `${subject} takes an object, as in { id: t.c.id }, or an array, but was given ${describeValue(selection)}.`,
    );
  }
  const keys = Array.isArray(selection) ? undefined : Object.keys(selection);
  const columns = Object.values(selection).map((item) => expressionNode(item, subject));
  if (columns.length === 0) throw new StatementError(`${subject} needs at least one column.`);
  if (keys?.includes('__proto__'))
    throw new StatementError(`${subject} cannot return a column under the key __proto__.`);
  return { keys, columns };
}
