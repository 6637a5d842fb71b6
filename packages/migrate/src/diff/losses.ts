import { type ColumnDescription, type ColumnType, type DdlCompiler, reflectionOf, sqlText } from '@athanor/core';
import { typeKey } from './likeness.js';

const WHOLE_DIGITS: Readonly<Record<string, number>> = { integer: 10, bigint: 19 };

/** Whether every value of one type is a value of another. */
export function fits(from: ColumnType, to: ColumnType): boolean {
  const [a, b] = [from.details, to.details];
  if (a.element && b.element) return fits(a.element, b.element);
  if (to.family === 'text') return ['text', 'varchar', 'enum', 'uuid'].includes(from.family);
  if (to.family === 'varchar')
    return (a.values ? Math.max(...a.values.map((value) => value.length)) : (a.length ?? Infinity)) <= b.length!;
  if (to.family === 'enum') return a.values?.every((value) => b.values?.includes(value)) ?? false;
  if (to.family === 'bigint' || to.family === 'double') return from.family === 'integer';
  if (to.family !== 'decimal') return false;
  const digits = from.family === 'decimal' ? a.precision! - a.scale! : (WHOLE_DIGITS[from.family] ?? Infinity);
  return b.scale! >= (a.scale ?? 0) && b.precision! - b.scale! >= digits;
}

/** Whether a change of a column could refuse or alter a value that it holds. */
export function narrows(from: ColumnDescription, to: ColumnDescription): boolean {
  if (to.computed) return !from.computed;
  const sameType = from.sqlType === to.sqlType || typeKey(from.type, {}) === typeKey(to.type, {});
  // Unsigned integers reach further than the built-in type that stands for them.
  const losesRange = /unsigned/i.test(from.sqlType) && from.type.family === 'bigint' && !sameType;
  return (from.nullable && !to.nullable) || losesRange || !(sameType || fits(from.type, to.type));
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
