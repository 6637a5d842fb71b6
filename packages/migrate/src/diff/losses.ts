import { type ColumnDescription, type ColumnType, type DdlCompiler, reflectionOf, sqlText } from '@athanor/core';
import { BYTES_BY_SIZE, secondDigitsOf } from '@athanor/core/internal';
import { kindKey, typeKey } from './likeness.js';

/** The least and the greatest value of a type of whole numbers. */
function rangeOf({ family, details: { bits, unsigned } }: ColumnType): readonly [number, number] | undefined {
  if (family !== 'integer' && family !== 'bigint') return undefined;
  const count = 2 ** (family === 'bigint' ? 64 : (bits ?? 32));
  return unsigned ? [0, count - 1] : [-count / 2, count / 2 - 1];
}

/** The most characters or bytes that a value of a type has. */
function lengthOf({ family, details: { values, length, size } }: ColumnType): number {
  if (values) return Math.max(...values.map((value) => value.length));
  return family === 'uuid' ? 36 : (length ?? BYTES_BY_SIZE[size ?? 'long']);
}

function fitsDecimal(from: ColumnType, { details: { precision, scale = 0 } }: ColumnType): boolean {
  const range = rangeOf(from);
  if (!range && from.family !== 'decimal') return false;
  if (precision === undefined) return true;
  const own = from.details;
  const digits = range ? String(BigInt(range[1])).length : (own.precision ?? Infinity) - (own.scale ?? 0);
  return scale >= (own.scale ?? 0) && precision - scale >= digits;
}

/** Whether every value of one type is a value of another. */
export function fits(from: ColumnType, to: ColumnType): boolean {
  const [a, b] = [from.details, to.details];
  if (b.native?.name === 'setOf' && a.native?.name === 'setOf')
    return (a.native.args[0] as string[]).every((member) => (b.native!.args[0] as string[]).includes(member));
  // A domain, or a type of the dialect's own, has rules that are not known here.
  if (b.sqlTypes && b.native?.name !== 'citext') return false;
  if (a.element && b.element) return fits(a.element, b.element);
  const [own, other] = [rangeOf(from), rangeOf(to)];
  if (other) return own !== undefined && own[0] >= other[0] && own[1] <= other[1];
  const isSameFamily = from.family === to.family;
  switch (to.family) {
    case 'text':
    case 'varchar': {
      const bytesEach = to.family === 'text' && !isSameFamily && b.size ? 4 : 1;
      const losesSpaces = b.fixed && !a.fixed;
      return (
        /^(text|varchar|enum|uuid)$/.test(from.family) && !losesSpaces && lengthOf(from) * bytesEach <= lengthOf(to)
      );
    }
    case 'blob':
      return isSameFamily && !b.fixed && lengthOf(from) <= lengthOf(to);
    case 'enum':
      return a.values?.every((value) => b.values?.includes(value)) ?? false;
    case 'double':
      return isSameFamily ? b.bits !== 32 : own !== undefined && own[1] <= 2 ** (b.bits === 32 ? 24 : 53);
    case 'decimal':
      return fitsDecimal(from, to);
    case 'timestamp':
      // MySQL's type with a zone has a shorter range.
      return isSameFamily && (secondDigitsOf(from) ?? 3) <= (secondDigitsOf(to) ?? 3) && (!b.zone || a.zone === true);
    case 'time':
      return isSameFamily && (secondDigitsOf(from) ?? 0) <= (secondDigitsOf(to) ?? 0);
    default:
      return to.family === 'json' ? isSameFamily && b.binary === false : kindKey(from, {}) === kindKey(to, {});
  }
}

/** Whether a change of a column could refuse or alter a value that it holds. */
export function narrows(from: ColumnDescription, to: ColumnDescription): boolean {
  if (to.computed) return !from.computed;
  const sameType = from.sqlType === to.sqlType || typeKey(from.type, {}) === typeKey(to.type, {});
  return (from.nullable && !to.nullable) || !(sameType || fits(from.type, to.type));
}

/** Whether a new column would have nothing to put in the rows that exist. */
export function needsValue(column: ColumnDescription): boolean {
  return !column.nullable && column.default === undefined && !column.autoIncrement && !column.computed;
}

/** The members that a check on an enum loses when another takes its place. */
export function lostMembers(from: string, to: string, ddl: DdlCompiler): string[] {
  const [before, after] = [from, to].map((source) =>
    sqlText.enumOfCheck(source, reflectionOf(ddl.compiler.dialect).lexicon),
  );
  return before && after ? before.values.filter((value) => !after.values.includes(value)) : [];
}
