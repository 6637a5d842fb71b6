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
  sqlText,
  text,
  time,
  timestamp,
  untyped,
  varchar,
} from '@athanor/core';

function columnOf(sqlType: string): Column | undefined {
  const [first, group] = sqlText.tokenize(sqlType, { backslashes: true });
  const name = sqlText.keywordOf(first);
  const items = sqlText.splitAtCommas(group?.children ?? []).map(([item]) => item!.value);
  const [length = 0, scale = 0] = items.map(Number);
  if (name === 'enum') return enumOf(items);
  if (/^bool(ean)?$/.test(name) || (/^(tinyint|bit)$/.test(name) && length === 1)) return boolean();
  if (/^(tiny|small|medium)?int(eger)?$/.test(name)) return integer();
  if (/^(decimal|numeric)$/.test(name)) return decimal(length || 10, scale);
  if (/^(var)?char$/.test(name)) return length > 0 ? varchar(length) : undefined;
  if (/^(tiny|medium|long)?text$/.test(name)) return text();
  if (/^((tiny|medium|long)?blob|(var)?binary)$/.test(name)) return blob();
  const others = { bigint, double, float: double, datetime: timestamp, timestamp, date, time, json };
  return new Map<string, () => Column>(Object.entries(others)).get(name)?.();
}

export function typeOf(sqlType: string): ColumnType {
  const type = columnOf(sqlType)?.definition.type;
  if (type) return type;
  if (/^bit\b/i.test(sqlType)) return passThroughType(sqlType, blob());
  return passThroughType(sqlType, /^(set|uuid|inet[46])\b/i.test(sqlType) ? text() : untyped());
}
