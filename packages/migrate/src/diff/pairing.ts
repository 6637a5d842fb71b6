import type { Reflection, Table, TableDescription, TablePlace } from '@athanor/core';
import { MigrationError } from '../errors.js';
import type { DescribedTable } from '../migration.js';
import type { Answers } from './decisions.js';
import { labelOf, samePlace } from './names.js';

/** A declared table, and the one in the database that it stands for. */
export interface TablePair {
  readonly table: Table;
  readonly declared: TableDescription;
  readonly live: TableDescription | undefined;
  /** Declared names by those in the database, for the columns that both have. */
  readonly columns: ReadonlyMap<string, string>;
  /** The names in the database of the columns that are to be renamed. */
  readonly renamed: readonly string[];
  readonly renamesTable: boolean;
}

/** The ways to name a part of a table: under its old name, or its new one. */
export function partLabels({ declared, live }: Pick<TablePair, 'declared' | 'live'>, part: string): string[] {
  return [declared, live ?? declared].map((table) => `${labelOf(table)}.${part}`);
}

function badRename(from: string, to: string): never {
  throw new MigrationError(
    'UNKNOWN_NAME',
    `${from} cannot be renamed to ${to}. The new name must be one that the entities have and the database does not.`,
  );
}

function pairColumns(
  pair: Pick<TablePair, 'declared' | 'live'>,
  answers: Answers,
  fold: (name: string) => string,
): Pick<TablePair, 'columns' | 'renamed'> {
  const present = pair.live?.columns.map(({ name }) => name) ?? [];
  const wanted = pair.declared.columns.map(({ name }) => name);
  const columns = new Map<string, string>();
  for (const name of present) {
    const to = answers.renameOf(...partLabels(pair, name));
    if (to === undefined) continue;
    const taken = [...present, ...columns.values()].some((other) => fold(other) === fold(to));
    if (taken || !wanted.includes(to)) badRename(partLabels(pair, name)[0]!, to);
    columns.set(name, to);
  }
  const renamed = [...columns.keys()];
  for (const name of present) {
    const same = wanted.find((other) => fold(other) === fold(name));
    if (same !== undefined && !columns.has(name)) columns.set(name, same);
  }
  const candidates = wanted.filter((name) => ![...columns.values()].includes(name));
  for (const name of candidates.length > 0 ? present : []) {
    const labels = partLabels(pair, name);
    if (!columns.has(name) && !answers.keeps(...labels) && !answers.drops(...labels))
      answers.questions.push({ kind: 'column', from: labels[0]!, candidates });
  }
  return { columns, renamed };
}

/** Finds each declared table in the database, and the tables that the entities have given up. */
export function pairTables(
  declared: readonly (readonly [Table, TableDescription])[],
  live: readonly TableDescription[],
  previous: readonly DescribedTable[],
  answers: Answers,
  { ignoresCase = [] }: Reflection,
): { pairs: TablePair[]; gone: TableDescription[] } {
  const folder =
    (part: 'tables' | 'columns') =>
    (name: string): string =>
      ignoresCase.includes(part) ? name.toLowerCase() : name;
  const same = (a: TablePlace, b: TablePlace): boolean =>
    a.schema === b.schema && folder('tables')(a.name) === folder('tables')(b.name);
  const wanted = declared.map(([, table]) => table);
  const found = new Map<TableDescription, TableDescription>();
  for (const table of live.filter(({ kind }) => kind === 'table')) {
    const to = answers.renameOf(labelOf(table));
    if (to === undefined) continue;
    const target = wanted.find((other) => other.schema === table.schema && [other.name, labelOf(other)].includes(to));
    if (!target || found.has(target) || live.some((other) => same(other, target))) badRename(labelOf(table), to);
    found.set(target, table);
  }
  const renamed = [...found.values()];
  for (const table of wanted) {
    const fitting = live.filter((other) => same(other, table) && !renamed.includes(other));
    const match = fitting.find((other) => samePlace(other, table)) ?? fitting[0];
    if (match) found.set(table, match);
  }

  const gone: TableDescription[] = [];
  const columnNames = ({ columns }: TableDescription): string =>
    columns
      .map(({ name }) => name)
      .sort()
      .join('\0');
  for (const table of live) {
    if (table.kind === 'view' || [...found.values()].includes(table) || answers.keeps(labelOf(table))) continue;
    const [dropped, described] = [answers.drops(labelOf(table)), previous.some((other) => same(other, table))];
    if (dropped || described) gone.push(table);
    // A table that was never described is someone else's, unless a new one is its very likeness.
    const candidates = wanted.filter(
      (other) =>
        !found.has(other) && other.schema === table.schema && (described || columnNames(other) === columnNames(table)),
    );
    if (!dropped && candidates.length > 0)
      answers.questions.push({ kind: 'table', from: labelOf(table), candidates: candidates.map(({ name }) => name) });
  }

  const pairs = declared.flatMap(([table, description]) => {
    const pair = { table, declared: description, live: found.get(description) };
    // A class may be mapped to a view, which is never changed.
    if (pair.live?.kind === 'view') return [];
    const renamesTable = renamed.some((other) => pair.live && samePlace(other, pair.live));
    return [{ ...pair, renamesTable, ...pairColumns(pair, answers, folder('columns')) }];
  });
  return { pairs, gone };
}
