import { type ColumnType, type Compiler, type ExpressionNode, type Syntax, storedType } from '@athanor/core';

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function literal(value: unknown): string {
  if (value instanceof Uint8Array) return literal(`\\x${Buffer.from(value).toString('hex')}`);
  if (typeof value !== 'string') return String(value);
  const quoted = `'${value.replaceAll("'", "''")}'`;
  // With the prefix, a backslash means the same whatever standard_conforming_strings says.
  return value.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

const CAST_NAMES: Readonly<Record<string, string>> = {
  integer: 'int8',
  bigint: 'int8',
  double: 'float8',
  decimal: 'numeric',
  varchar: 'text',
  timestamp: 'timestamptz',
  time: 'time',
};

/** A type to cast a parameter to. It has no length, to which a cast would cut the value in silence. */
export function castName(type: ColumnType, c: Compiler): string | undefined {
  const { family, details } = type;
  if (family === 'unknown') return undefined;
  // Functions take int4 and not int8, and a string in raw SQL may stand for a UUID or an enum.
  if (details.inferred) return family === 'integer' ? 'int4' : undefined;
  if (details.native?.dialect === 'postgres')
    return details.sqlTypes?.postgres?.replace(/\(.*/, '').replace(/^bit$/, 'varbit');
  if (details.fixed && family !== 'blob') return 'bpchar';
  if (details.element) {
    const element = details.element.family === 'integer' ? 'int4' : castName(details.element, c);
    return element && `${element}[]`;
  }
  if (details.custom && details.custom.sqlType === undefined) return castName(storedType(type), c);
  const name = CAST_NAMES[family] ?? c.dialect.ddl(c).typeName(type);
  return details.custom && name.includes('(') ? undefined : name;
}

/** A double as a decimal. A direct cast would keep 15 of its digits. */
export const allDigits = (double: ExpressionNode, c: Compiler): string => `${c.operand(double)}::text::numeric`;

export const syntax: Syntax = {
  quote,
  literal,
  parameter: (position) => `$${position}`,
  typedParameter(marker, type, beside, c): string {
    const whole = type.family === 'integer' || type.family === 'bigint';
    // Even beside a column, so that looking up a number too large for it finds nothing instead of failing.
    const needed = c.inline ? !beside && marker.endsWith("'") : !beside || whole;
    const name = needed ? castName(type, c) : undefined;
    return name ? `${marker}::${name}` : marker;
  },
  assigned: ({ column, value }, c) =>
    column.type.family === 'decimal' && value.type.family === 'double' ? allDigits(value, c) : undefined,
  rowCount: (node, c) => c.bind(node),
  lock({ strength, wait }, sources): string {
    // The side of an outer join that may be absent cannot be locked.
    const present = sources.filter(({ outer }) => !outer).map(({ sql }) => sql);
    const of = present.length > 0 && present.length < sources.length ? ` of ${present.join(', ')}` : '';
    return ` for ${strength}${of}${wait ? ` ${wait}` : ''}`;
  },
  begin: ({ isolation, readOnly }) => [
    `begin${isolation ? ` isolation level ${isolation}` : ''}${readOnly ? ' read only' : ''}`,
  ],
};

/** What a new connection must run, so that values are written the way they are read. PgBouncer tracks the first four. */
export const CONNECTION_SETUP: string =
  "set timezone = 'UTC'; set datestyle = 'ISO'; set client_encoding = 'UTF8'; set standard_conforming_strings = on; " +
  "set extra_float_digits = 3; set bytea_output = 'hex'; set intervalstyle = 'postgres'; set array_nulls = on; " +
  'set transform_null_equals = off; set quote_all_identifiers = off; set gin_fuzzy_search_limit = 0';
