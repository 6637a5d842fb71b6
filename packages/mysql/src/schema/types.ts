import {
  bigint,
  blob,
  boolean,
  type Column,
  type ColumnType,
  date,
  decimal,
  double,
  enumOf,
  integer,
  json,
  passThroughType,
  SchemaError,
  sqlText,
  text,
  time,
  timestamp,
  untyped,
  uuid,
  varchar,
} from '@athanor/core';
import { bit, setOf, year } from '../column-types.js';

type Digits = 0 | 1 | 2 | 3 | 4 | 5 | 6;

const INTEGER_BITS = { tinyint: 8, smallint: 16, mediumint: 24, int: undefined, integer: undefined } as const;
const PLAIN_TYPES = new Map<string, () => Column>(Object.entries({ date, json, year }));

/** The longest is what a type has anyway, and is left unsaid. */
function sizeIn(name: string): 'tiny' | 'normal' | 'medium' | undefined {
  const size = name.slice(0, -4) as 'tiny' | '' | 'medium' | 'long';
  return size === 'long' ? undefined : size || 'normal';
}

function columnOf(sqlType: string): Column | undefined {
  const [first, ...rest] = sqlText.tokenize(sqlType, { backslashes: true });
  const name = sqlText.keywordOf(first);
  const items = sqlText.splitAtCommas(rest[0]?.children ?? []).map(([item]) => item!.value);
  const [length = 0, scale = 0] = items.map(Number);
  const has = (word: string): true | undefined => rest.some((token) => sqlText.keywordOf(token) === word) || undefined;
  const unsigned = has('unsigned');
  /** For a type with more to it than its options can say. */
  const speltIf = (isMore: unknown, column: Column): Column => (isMore ? column.storedAs({ mysql: sqlType }) : column);

  if (name === 'enum') return enumOf(items, { inline: true });
  if (name === 'set') return setOf(items);
  if (/^bool(ean)?$/.test(name)) return boolean();
  if (/^(tinyint|bit)$/.test(name) && length === 1) return speltIf(name === 'bit' || unsigned, boolean());
  if (name === 'bit') return bit(length || 1);
  if (name === 'bigint') return speltIf(has('zerofill'), bigint({ unsigned }));
  if (Object.hasOwn(INTEGER_BITS, name))
    return speltIf(has('zerofill'), integer({ bits: INTEGER_BITS[name as 'int'], unsigned }));
  if (/^(decimal|numeric)$/.test(name)) return speltIf(unsigned, decimal(length || 10, scale));
  if (/^(float|double)$/.test(name))
    return speltIf(unsigned || items.length > 0, double({ bits: name === 'float' ? 32 : undefined }));
  if (/^(var)?char$/.test(name)) return varchar(length, { fixed: name === 'char' || undefined });
  if (/^(var)?binary$/.test(name)) return blob({ length, fixed: name === 'binary' });
  if (/^(tiny|medium|long)?text$/.test(name)) return text({ size: sizeIn(name) });
  if (/^(tiny|medium|long)?blob$/.test(name)) return blob({ size: sizeIn(name) });
  if (/^(datetime|timestamp)$/.test(name))
    return timestamp({
      precision: length === 3 ? undefined : (length as Digits),
      zone: name === 'timestamp' || undefined,
    });
  if (name === 'time') return time({ precision: (length as Digits) || undefined });
  return name === 'uuid' ? speltIf(true, uuid()) : PLAIN_TYPES.get(name)?.();
}

export function typeOf(sqlType: string): ColumnType {
  try {
    const column = columnOf(sqlType);
    if (column) return column.definition.type;
  } catch (error) {
    // The server allows what no declaration does, such as a length of zero.
    if (!(error instanceof SchemaError)) throw error;
  }
  return passThroughType(sqlType, /^(set|enum|char|varchar|inet[46])\b/i.test(sqlType) ? text() : untyped());
}
