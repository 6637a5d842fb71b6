import {
  bigint,
  blob,
  boolean,
  type Column,
  type ColumnType,
  date,
  decimal,
  double,
  integer,
  json,
  passThroughType,
  text,
  time,
  timestamp,
  untyped,
  uuid,
  varchar,
} from '@athanor/core';

function columnOf(sqlType: string): Column | undefined {
  const [, name = '', size, places = '0'] = /^([^(]*?)\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\).*)?$/s.exec(sqlType) ?? [];
  const [length, scale] = [Number(size ?? 0), Number(places)];
  if (/^bool(ean)?$/.test(name)) return boolean();
  if (/^(unsigned big int|bigint( unsigned)?|int8)$/.test(name)) return bigint();
  if (/^(unsigned )?(tiny|small|medium)?int(eger|2|4)?( unsigned)?$/.test(name)) return integer();
  if (/^(decimal|numeric)( text)?$/.test(name))
    return length >= Math.max(1, scale) && length <= 1000 ? decimal(length, scale) : undefined;
  if (/^jsonb?( text)?$/.test(name)) return name === 'jsonb' ? undefined : json();
  if (/char|clob|text/.test(name)) return length > 0 ? varchar(length) : text();
  if (/^(real|float|double( precision)?)$/.test(name)) return double();
  if (/^(datetime|timestamp(tz| with(out)? time zone)?)$/.test(name)) return timestamp();
  return new Map<string, () => Column>(Object.entries({ date, time, uuid, blob })).get(name)?.();
}

export function typeOf(sqlType: string): ColumnType {
  return columnOf(sqlType.toLowerCase())?.definition.type ?? passThroughType(sqlType, untyped());
}
