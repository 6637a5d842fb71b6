import { decoders } from '../driver/decoding.js';
import { Column } from '../model/column.js';
import { customType, enumOf, text } from '../schema/column-types.js';
import type { ColumnType } from '../types/column-type.js';
import { unknownType } from '../types/simple.js';
import type { CheckDescription, ColumnDescription, TableDescription } from './description.js';
import { enumOfCheck, type Lexicon } from './sql-text.js';

/** Values as the driver gives and takes them. It is the `base` of a custom type that no built-in one can carry. */
export function untyped(): Column<unknown, false> {
  // A driver may give a small integer as a bigint, depending on what else the query selects.
  const decode = (raw: unknown): unknown =>
    typeof raw === 'bigint' ? decoders.wholeNumber(raw) : raw instanceof Uint8Array ? decoders.blob(raw) : raw;
  const base = new Column({ type: unknownType });
  return customType<unknown, unknown>({ name: 'untyped', base, encode: (value) => value, decode, mutable: false });
}

/** The custom type that reflection gives to an SQL type it does not know. It changes no value. */
export function passThroughType(sqlType: string, base: Column<unknown> = text()): ColumnType {
  const same = (value: unknown): unknown => value;
  const options = { name: sqlType || 'any', sqlType, base, encode: same, decode: same };
  return customType<unknown, unknown>(options).definition.type;
}

/** A column's type, which is an enum if a check holds its text to a list. That check is then given too. */
export function effectiveType(
  table: TableDescription,
  column: ColumnDescription,
  lexicon: Lexicon,
): { readonly type: ColumnType; readonly check?: CheckDescription } {
  for (const check of ['text', 'varchar'].includes(column.type.family) ? table.checks : []) {
    const found = enumOfCheck(check.sql, lexicon);
    if (found?.column.toLowerCase() === column.name.toLowerCase())
      return { type: enumOf(found.values).definition.type, check };
  }
  return { type: column.type };
}
