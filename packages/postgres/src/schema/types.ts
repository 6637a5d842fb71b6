import {
  array,
  bigint,
  blob,
  boolean,
  type Column,
  type ColumnType,
  date,
  decimal,
  double,
  type EnumDescription,
  enumOf,
  integer,
  json,
  passThroughType,
  sqlText,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/core';
import { bit, citext, inet, interval, tsvector, vector } from '../column-types.js';

/** The base types of domains, by their names as the server writes them. */
export type Domains = ReadonlyMap<string, string>;

type Digits = 0 | 1 | 2 | 3 | 4 | 5 | 6;

const PLAIN_TYPES = new Map<string, () => Column>(
  Object.entries({ boolean, date, uuid, text, jsonb: json, bytea: blob, citext, inet, tsvector }),
);

function builtInColumn(sqlType: string): Column | undefined {
  const name = sqlType.replace(/\(.*\)/, '').toLowerCase();
  const [size, scale = 0] = sqlType.match(/-?\d+(?=.*\))/g)?.map(Number) ?? [];
  const exactly = (column: Column): Column => column.storedAs({ postgres: sqlType });
  /** A precision that a type has anyway is left unsaid. */
  const precision = (usual: number): Digits | 'max' | undefined =>
    size === usual ? undefined : ((size as Digits) ?? 'max');

  if (/^(smallint|int2)$/.test(name)) return integer({ bits: 16 });
  if (/^(integer|int4?)$/.test(name)) return integer();
  if (/^(bigint|int8)$/.test(name)) return bigint();
  if (/^(real|float4)$/.test(name)) return double({ bits: 32 });
  if (/^(double precision|float8)$/.test(name)) return double();
  if (/^(numeric|decimal)$/.test(name)) {
    if (size === undefined) return decimal();
    return scale >= 0 && scale <= size ? decimal(size, scale) : exactly(decimal());
  }
  if (/^(character varying|varchar)$/.test(name)) return size ? varchar(size) : exactly(text());
  if (/^char(acter)?$/.test(name)) return varchar(size ?? 1, { fixed: true });
  if (/^timestamp(tz| with time zone)$/.test(name)) return timestamp({ precision: precision(3) });
  if (/^timestamp( without time zone)?$/.test(name)) return timestamp({ precision: precision(3), zone: false });
  if (/^time( without time zone)?$/.test(name)) return time({ precision: precision(0) });
  if (/^interval\b/.test(name)) return sqlType === 'interval' ? interval() : exactly(interval());
  if (/^bit( varying)?$/.test(name)) return size ? bit(size, { varying: name !== 'bit' }) : undefined;
  if (name === 'vector') return vector(size);
  return name === 'json' ? json({ binary: false }) : PLAIN_TYPES.get(name)?.();
}

function columnOf(sqlType: string, enums: readonly EnumDescription[], domains: Domains): Column | undefined {
  if (sqlType.endsWith('[]')) {
    const element = columnOf(sqlType.slice(0, -2), enums, domains);
    return element && element.definition.type.family !== 'array' ? array(element) : undefined;
  }
  const base = domains.get(sqlType);
  if (base !== undefined) {
    const column = columnOf(base, enums, domains);
    // A domain over an enum has none of its operators.
    return column?.definition.type.family === 'enum' ? undefined : column?.storedAs({ postgres: sqlType });
  }
  const tokens = sqlText.tokenize(sqlType, {});
  const native = enums.find(
    ({ name, values }) => tokens.length === 1 && name === tokens[0]!.value && values.length > 0,
  );
  return native ? enumOf(native.values, { native: native.name }) : builtInColumn(sqlType);
}

export function typeOf(sqlType: string, enums: readonly EnumDescription[], domains: Domains = new Map()): ColumnType {
  return columnOf(sqlType, enums, domains)?.definition.type ?? passThroughType(sqlType);
}
