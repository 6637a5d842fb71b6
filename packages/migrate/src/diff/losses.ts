import {
  type ColumnDescription,
  type ColumnType,
  type DdlCompiler,
  type GuardStep,
  isNumeric,
  length,
  reflectionOf,
  type SchemaChange,
  sql,
  sqlText,
  text,
} from '@athanor/core';
import { typeKey } from './likeness.js';
import { labelOf } from './names.js';

const WHOLE_DIGITS: Readonly<Record<string, number>> = { integer: 10, bigint: 19 };

/** Whether every value of one type is a value of another. */
function fits(from: ColumnType, to: ColumnType): boolean {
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

/** Steps that stop a change where the database would cut, round or make up values in silence. */
export function guardsOf(change: SchemaChange, ddl: DdlCompiler): GuardStep[] {
  if (change.kind !== 'addColumn' && change.kind !== 'alterColumn') return [];
  const { compiler } = ddl;
  const to = change.kind === 'alterColumn' ? change.to : change.column;
  const name = compiler.identifier(to.name);
  const guard = (condition: string, problem: string): GuardStep => ({
    refuseIf: `select 1 from ${compiler.qualified({ schema: change.table.schema, name: change.table.name })}${condition && ` where ${condition}`} limit 1`,
    because: `${labelOf(change.table)}.${to.name} ${problem}`,
  });
  if (to.computed) return [];
  if (change.kind !== 'alterColumn')
    return needsValue(to)
      ? [
          guard(
            '',
            'is required, and the rows that exist have no value for it. Give it a default, or add it as nullable.',
          ),
        ]
      : [];

  const { from } = change;
  const guards =
    from.nullable && !to.nullable ? [guard(`${name} is null`, 'holds nulls. Give those rows a value first.')] : [];
  if (from.sqlType === to.sqlType || fits(from.type, to.type)) return guards;
  const { length: most, scale = 0, precision } = to.type.details;
  if (most !== undefined && ['text', 'varchar'].includes(from.type.family)) {
    const size = compiler.render(length(sql.identifier(to.name).typed(text())).node);
    guards.push(guard(`${size} > ${most}`, `holds values of over ${most} characters. Shorten them first.`));
  }
  if (isNumeric(from.type) && isNumeric(to.type) && to.type.family !== 'double') {
    const exact = `cast(${name} as decimal(65,30))`;
    if (from.type.family === 'double' || (from.type.details.scale ?? 0) > scale)
      guards.push(
        guard(
          `round(${exact}, ${scale}) <> ${exact}`,
          `holds values with over ${scale} decimal places. Round them first.`,
        ),
      );
    if (precision !== undefined)
      guards.push(
        guard(
          `abs(${exact}) >= 1e${precision - scale}`,
          `holds values of over ${precision - scale} digits. Change them first.`,
        ),
      );
  }
  return guards;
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
