import type { Reflection, Table, TableDescription, TablePlace } from '@athanor/core';
import { MigrationError } from '../errors.js';
import type { DescribedTable } from '../migration.js';
import { labelOf, samePlace } from './names.js';

/** What a comparison cannot know by itself. Names are the database's: `table`, `table.column` or `table.constraint`. */
export interface Decisions {
  /** New names by old ones, as in `{ singer: 'artist', 'artist.title': 'name' }`. */
  readonly renames?: Readonly<Record<string, string>> | undefined;
  /** What to drop. This allows the loss, and says that it is no rename. */
  readonly drop?: readonly string[] | undefined;
  /** What to leave in the database though the entities do not describe it. */
  readonly keep?: readonly string[] | undefined;
}

/** Something that is gone from the entities while something else is new, and so may have been renamed. */
export interface RenameQuestion {
  readonly kind: 'table' | 'column';
  /** As `Decisions` names it. */
  readonly from: string;
  readonly candidates: readonly string[];
}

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

/** Answers from `Decisions`, and knows which of them were never needed. */
export class Answers {
  readonly questions: RenameQuestion[] = [];
  readonly #decisions: Decisions;
  readonly #used = new Set<string>();

  constructor(decisions: Decisions) {
    this.#decisions = decisions;
  }

  renameOf(...labels: string[]): string | undefined {
    const found = Object.entries(this.#decisions.renames ?? {}).find(([from]) => labels.includes(from));
    if (found) this.#used.add(found[0]);
    return found?.[1];
  }

  drops(...labels: string[]): boolean {
    const found = this.#decisions.drop?.find((label) => labels.includes(label));
    if (found !== undefined) this.#used.add(found);
    return found !== undefined;
  }

  keeps(...labels: string[]): boolean {
    return this.#decisions.keep?.some((label) => labels.includes(label)) ?? false;
  }

  /** A misspelt rename must not turn into a drop. */
  checkAllUsed(): void {
    const { renames = {}, drop = [] } = this.#decisions;
    const stray = [...Object.keys(renames), ...drop].find((label) => !this.#used.has(label));
    if (stray === undefined) return;
    throw new MigrationError(
      'UNKNOWN_NAME',
      `There is no ${stray} to rename or drop. Name a table or a table.column that the database has and the entities do not.`,
    );
  }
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
    const match = live.find((other) => same(other, table) && !renamed.includes(other));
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
