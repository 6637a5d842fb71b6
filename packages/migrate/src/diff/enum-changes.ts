import type { EnumDescription, EnumUse, TableDescription } from '@athanor/core';
import type { PlannedChange } from './context.js';

function usesOf(name: string, tables: readonly TableDescription[]): EnumUse[] {
  return tables
    .filter(({ kind }) => kind === 'table')
    .flatMap((table) => table.columns.map((column) => ({ table, column })))
    .filter(({ column: { type } }) => (type.details.element ?? type).details.nativeName === name);
}

/** Enum types gain their members before the tables change, and lose them afterwards. */
export function enumChanges(
  declared: readonly EnumDescription[],
  live: readonly EnumDescription[],
  before: readonly TableDescription[],
  after: readonly TableDescription[],
): { early: PlannedChange[]; late: PlannedChange[] } {
  const early: PlannedChange[] = [];
  const late: PlannedChange[] = [];
  for (const to of declared) {
    const from = live.find(({ name }) => name === to.name);
    if (!from) {
      early.push({ change: { kind: 'createEnum', type: to } });
      continue;
    }
    const lost = from.values.filter((value) => !to.values.includes(value));
    const gained = to.values.filter((value) => !from.values.includes(value));
    const both = { name: to.name, values: [...to.values, ...lost] };
    const texts = JSON.stringify(
      after.map(({ columns, checks, indexes }) => [columns.map((column) => column.default), checks, indexes]),
    );
    const usedAtOnce = gained.some((value) => texts.includes(JSON.stringify(value.replaceAll("'", "''")).slice(1, -1)));
    const widens = gained.length > 0 || (lost.length === 0 && from.values.join('\0') !== to.values.join('\0'));
    if (widens)
      early.push({ change: { kind: 'alterEnum', from, to: both, uses: usesOf(to.name, before), usedAtOnce } });
    if (lost.length === 0) continue;
    late.push({
      change: { kind: 'alterEnum', from: widens ? both : from, to, uses: usesOf(to.name, after), usedAtOnce: true },
      lossy: true,
    });
  }
  return { early, late };
}
