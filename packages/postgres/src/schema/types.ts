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

function columnOf(sqlType: string, enums: readonly EnumDescription[]): Column | undefined {
  if (sqlType.endsWith('[]')) {
    const element = columnOf(sqlType.slice(0, -2), enums);
    return element && element.definition.type.family !== 'array' ? array(element) : undefined;
  }
  const tokens = sqlText.tokenize(sqlType, {});
  const native = enums.find(
    ({ name, values }) => tokens.length === 1 && name === tokens[0]!.value && values.length > 0,
  );
  if (native) return enumOf(native.values, { native: native.name });
  const name = sqlType.replace(/\(.*\)/, '').toLowerCase();
  const [length = 0, scale = 0] = sqlType.match(/-?\d+(?=.*\))/g)?.map(Number) ?? [];
  if (/^(smallint|integer|int[24]?)$/.test(name)) return integer();
  if (/^(bigint|int8)$/.test(name)) return bigint();
  if (/^(real|double precision|float[48])$/.test(name)) return double();
  if (/^(numeric|decimal)$/.test(name))
    return length > 0 && scale >= 0 && scale <= length ? decimal(length, scale) : undefined;
  if (/^(character( varying)?|varchar|char|text)$/.test(name)) return length > 0 ? varchar(length) : text();
  if (/^timestamp(tz| with(out)? time zone)?$/.test(name)) return timestamp();
  if (/^time( without time zone)?$/.test(name)) return time();
  return new Map<string, () => Column>(Object.entries({ boolean, date, uuid, json, jsonb: json, bytea: blob })).get(
    name,
  )?.();
}

export function typeOf(sqlType: string, enums: readonly EnumDescription[]): ColumnType {
  return columnOf(sqlType, enums)?.definition.type ?? passThroughType(sqlType);
}
