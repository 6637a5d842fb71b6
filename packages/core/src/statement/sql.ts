import { type CompiledSql, type SqlTarget, type ToSqlOptions, toSQL } from '../compiler/to-sql.js';
import { StatementError } from '../errors.js';
import type { TypeOf } from '../expression/functions.js';
import { paramNode } from '../model/build.js';
import { Expression } from '../model/expression.js';
import { checkName } from '../model/names.js';
import type { Node, RawNode } from '../model/nodes.js';
import { Fragment } from '../model/operand.js';
import { isTableLike, tableOf } from '../model/table-like.js';
import { unknownType } from '../types/simple.js';
import { isStorable } from '../types/strings.js';

/** SQL text with bound values. As an expression `T` is its value, and as a statement, its row. */
export class Sql<T = unknown> extends Expression<T, never> {
  declare readonly node: RawNode;
  /** For types only. */
  declare readonly $row: T;

  /** Gives the expression a type, by which its value is decoded and those compared with it are checked. */
  typed<V>(type: TypeOf<V>): Expression<V, never> {
    return new Expression({ ...this.node, type: type.definition.type });
  }

  /** The text and parameters that would be sent. */
  toSQL(target: SqlTarget, options?: ToSqlOptions): CompiledSql {
    return toSQL(this.node, target, options);
  }
}

function partOf(value: unknown): Node {
  if (value instanceof Fragment) return value.node;
  return isTableLike(value) ? tableOf(value).node : paramNode(value, unknownType, 'The sql tag');
}

function textPart(text: unknown): string {
  if (typeof text === 'string' && isStorable(text)) return text;
  throw new StatementError('SQL text must be a string with valid escapes and no NUL character.');
}

function rawOf<T>(parts: readonly (string | Node)[]): Sql<T> {
  return new Sql({ kind: 'raw', type: unknownType, parts });
}

/** The `sql` template tag and its companions. */
export interface SqlTag {
  /** Values in the template are bound. Expressions, tables, queries and other fragments are written in place. */
  // biome-ignore lint/suspicious/noExplicitAny: raw SQL fits any place until its author names a type
  <T = any>(strings: TemplateStringsArray, ...values: unknown[]): Sql<T>;
  /** A quoted name. Several are joined by dots. */
  identifier(...names: [string, ...string[]]): Sql;
  /** Values or fragments, with commas or another fragment between them. */
  join(items: readonly unknown[], separator?: Sql): Sql;
  /** Text that is sent as it is. Never pass it input. */
  // biome-ignore lint/suspicious/noExplicitAny: as for the tag
  raw<T = any>(text: string): Sql<T>;
}

/** Raw SQL, as in ``sql`select * from ${artist} where name = ${name}` ``. */
export const sql: SqlTag = Object.assign(
  <T>(strings: TemplateStringsArray, ...values: unknown[]): Sql<T> => {
    if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
      throw new StatementError('sql is a template tag: write sql`...`. For trusted text in a string, use sql.raw().');
    }
    const parts: (string | Node)[] = [textPart(strings[0])];
    for (let i = 0; i < values.length; i++) parts.push(partOf(values[i]), textPart(strings[i + 1]));
    return rawOf(parts);
  },
  {
    identifier: (...names: string[]): Sql =>
      rawOf([{ kind: 'identifier', type: unknownType, names: names.map((name) => checkName(name, 'An identifier')) }]),
    join(items: readonly unknown[], separator?: Sql): Sql {
      if (!Array.isArray(items) || (separator !== undefined && !(separator instanceof Sql))) {
        throw new StatementError('sql.join() takes an array, and a separator made with the sql tag.');
      }
      return rawOf(
        Array.from(items).flatMap((item, i) => (i === 0 ? [partOf(item)] : [separator?.node ?? ', ', partOf(item)])),
      );
    },
    raw: <T>(text: string): Sql<T> => rawOf([textPart(text)]),
  },
);
