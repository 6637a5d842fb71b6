import {
  type ColumnDescription,
  type ColumnType,
  type DdlCompiler,
  type GuardStep,
  isNumeric,
  length,
  type SchemaChange,
  sql,
  text,
} from '@athanor/core';
import { fits, needsValue } from './losses.js';
import { labelOf } from './names.js';

/** A condition that finds the rows which a change would spoil, and what to tell the user of them. */
type Fault = readonly [condition: string, problem: string];

const isText = ({ family }: ColumnType): boolean => family === 'text' || family === 'varchar';

function numberFaults(name: string, from: ColumnDescription, { family, details }: ColumnType): Fault[] {
  if (family === 'decimal' && details.precision === undefined) return [];
  if (family === 'boolean')
    return isNumeric(from.type)
      ? [[`${name} not in (0, 1)`, 'holds values other than 0 and 1. Change them first.']]
      : [];
  if (family === 'double')
    return from.type.family === 'bigint'
      ? [[`${name} not between -${2 ** 53} and ${2 ** 53}`, 'holds values beyond 2^53, which a double would round.']]
      : [];
  // Text, and a decimal with no precision, may hold any number of places.
  const unbounded =
    isText(from.type) ||
    (from.type.family === 'decimal' && from.type.details.precision === undefined) ||
    (from.type.family === 'custom' && /^(numeric|decimal|money)\b/i.test(from.sqlType));
  if (!unbounded && !isNumeric(from.type)) return [];
  const { scale = 0, precision } = details;
  const exact = `cast(${name} as decimal(65,30))`;
  const faults: Fault[] = [];
  if (unbounded || from.type.family === 'double' || (from.type.details.scale ?? 0) > scale)
    faults.push([
      `round(${exact}, ${scale}) <> ${exact}`,
      `holds values with over ${scale} decimal places. Round them first.`,
    ]);
  if (precision !== undefined)
    faults.push([
      `abs(${exact}) >= 1e${precision - scale}`,
      `holds values of over ${precision - scale} digits. Change them first.`,
    ]);
  return faults;
}

function conversionFaults(from: ColumnDescription, to: ColumnDescription, compiler: DdlCompiler['compiler']): Fault[] {
  const name = compiler.identifier(to.name);
  const [before, after] = [from.type.details.element, to.type.details.element];
  if (before && after) {
    const alike = [isText, isNumeric].some((is) => is(before) && is(after));
    const thereAndBack = `cast(cast(${name} as ${to.sqlType}) as ${from.sqlType})`;
    return alike
      ? [[`${thereAndBack} <> ${name}`, 'holds elements that would be cut or rounded. Change them first.']]
      : [];
  }
  if (isNumeric(to.type) || to.type.family === 'boolean') return numberFaults(name, from, to.type);
  const most = to.type.details.length;
  if (most === undefined || !isText(to.type) || !isText(from.type)) return [];
  const size = compiler.render(length(sql.identifier(to.name).typed(text())).node);
  return [[`${size} > ${most}`, `holds values of over ${most} characters. Shorten them first.`]];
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
  return [...guards, ...conversionFaults(from, to, compiler).map(([condition, problem]) => guard(condition, problem))];
}
