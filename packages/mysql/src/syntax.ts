import {
  type Assignment,
  assignmentsSql,
  type ColumnType,
  type Compiler,
  checkSoleConflictKey,
  type InsertNode,
  type Syntax,
  storedType,
  UnsupportedFeatureError,
} from '@athanor/core';
import { contains } from '@athanor/core/internal';
import type { Server } from './server.js';

/** The name under which MySQL 8 sees the row that an upsert proposed. */
export const PROPOSED = 'excluded';

export function quote(name: string): string {
  // mysql2 drops the connection on a result column with one of these names.
  if (/^__(proto|(define|lookup)[GS]etter)__$/.test(name))
    throw new UnsupportedFeatureError('mysql', `the name ${name}`, 'Use another.');
  return `\`${name.replaceAll('`', '``')}\``;
}

export function literal(value: unknown): string {
  if (value instanceof Uint8Array) return `x'${Buffer.from(value).toString('hex')}'`;
  if (typeof value !== 'string') return String(value);
  // The session's sql_mode makes a backslash an escape. Hexadecimal would not do: MariaDB stores it as unescaped text.
  return `'${value.replace(/['\\]/g, '$&$&')}'`;
}

const CAST_NAMES: Readonly<Record<string, string>> = {
  integer: 'signed',
  bigint: 'signed',
  boolean: 'signed',
  double: 'double',
  timestamp: 'datetime(6)',
  date: 'date',
  time: 'time(6)',
};

/** A bit field is read as bytes, but the server compares it as a number. */
export const isBitField = (type: ColumnType): boolean => storedType(type).details.native?.name === 'bit';

/** The name of a type within a cast. Undefined for those that travel as strings. */
export function castName(type: ColumnType): string | undefined {
  const { family, details } = storedType(type);
  if (isBitField(type) || (family === 'bigint' && details.unsigned)) return 'unsigned';
  return family === 'decimal'
    ? `decimal(${Math.min(details.precision ?? 65, 65)},${details.scale})`
    : CAST_NAMES[family];
}

/** Unless it is made text first, MySQL reads a parameter such as `10:11:28` as a date, and any integer as a signed one. */
export function castSql(sql: string, name: string): string {
  return `cast(${name === CAST_NAMES.time || name === 'unsigned' ? `concat(${sql})` : sql} as ${name})`;
}

/** The type that a parameter must be cast to even beside a column, since MySQL would compare its string as a double. */
export function exactCastName(type: ColumnType): string | undefined {
  return ['bigint', 'decimal'].includes(storedType(type).family) || isBitField(type) ? castName(type) : undefined;
}

function upsert(node: InsertNode, c: Compiler, server: Server): string {
  const { conflict, target, query } = node;
  checkSoleConflictKey(node, c.dialect);
  if (conflict?.where)
    c.refuse(
      'doUpdate() with a where, or an upsert of a class that has a criterion',
      'Put your condition in the values, with when(). Under a criterion, use getOrCreate(), or a session without it.',
    );
  if (!conflict?.set) {
    // The server would not say how many rows it skipped. Given as values, they are sent without this clause.
    if (query) c.refuse('doNothing() on an insert from a select', 'Leave the rows out with where(not(exists(…))).');
    const column = c.render((target.table.primaryKey[0] ?? target.table.columns[0])!.node);
    return ` on duplicate key update ${column} = ${column}`;
  }
  const readsProposedInSubquery = ({ value }: Assignment): boolean =>
    contains(value, (part) => part.kind === 'select' && contains(part, ({ kind }) => kind === 'excluded'));
  if (server.kind === 'mariadb' && conflict.set.some(readsProposedInSubquery))
    c.refuse('a proposed value within a subquery of doUpdate(), on MariaDB', 'Put the subquery among the values.');
  if (server.kind === 'mariadb') return ` on duplicate key update ${assignmentsSql(conflict.set, c)}`;
  if (conflict.set.some(({ value }) => contains(value, (part) => part.kind === 'table' && part.table === target.table)))
    c.refuse('a subquery of the table itself in doUpdate(), on MySQL 8', 'Read the value first.');
  if (query) c.refuse('doUpdate() on an insert from a select, on MySQL 8', 'Pass the rows to values().');
  return ` as ${c.identifier(PROPOSED)} on duplicate key update ${assignmentsSql(conflict.set, c)}`;
}

const IMPLICIT_COMMIT =
  /^(?:(?:create|drop)\b(?!\s+(?:or\s+replace\s+)?temporary\b)|(?:alter|rename|truncate|grant|revoke|lock|unlock|analyze\s+(?:(?:local|no_write_to_binlog)\s+)?tables?|check|optimize|repair|flush|reset|install|uninstall)\b|set\s+(?:session\s+|@@(?:session\.)?)?(?:autocommit|password)\b)/i;

export function syntaxFor(server: Server): Syntax {
  return {
    quote,
    literal,
    parameter: () => '?',
    typedParameter(marker, type, beside, c): string {
      if (type.family === 'json' && server.kind === 'mysql') return `cast(${marker} as json)`;
      if (isBitField(type)) return c.inline ? marker.replaceAll("'", '') : castSql(marker, 'unsigned');
      // A bare one would be taken for text in the connection's character set.
      if (storedType(type).family === 'blob' && !beside && !c.inline) return `cast(${marker} as binary)`;
      const name = beside || c.inline ? exactCastName(type) : castName(type);
      return name ? castSql(marker, name) : marker;
    },
    // Older drivers send a number as a double, which MySQL 8 refuses here.
    rowCount: (node, c) => c.bind(node, String),
    unlimited: '18446744073709551615',
    defaultRow: '() values ()',
    // A key of 0 is stored as given, and that is also what DEFAULT would be.
    omitted: (column) => (column.autoIncrement ? 'null' : 'default'),
    lock: ({ strength, wait }) =>
      `${strength === 'share' && server.kind === 'mariadb' ? ' lock in share mode' : ` for ${strength}`}${wait ? ` ${wait}` : ''}`,
    upsert: (node, c) => upsert(node, c, server),
    begin: ({ isolation, readOnly }) => [
      ...(isolation ? [`set transaction isolation level ${isolation}`] : []),
      `start transaction${readOnly ? ' read only' : ''}`,
    ],
    commitsImplicitly: (sql) => IMPLICIT_COMMIT.test(sql),
  };
}
