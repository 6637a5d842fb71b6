import { StatementError } from '../errors.js';
import type { ColumnNode, QueryNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';

/** A source that columns can be read from. */
export interface ScopeEntry {
  readonly name: string;
  readonly table: Table | undefined;
  /** What its columns are qualified with. */
  readonly sql: string;
  /** Whether an outer join can leave its columns null. */
  outer: boolean;
  /** The names of the columns in which the select's condition allows no null. */
  filled?: readonly string[];
}

/** The sources and CTEs that are visible at a point of a statement. */
export class Scope {
  /** CTEs by name. One that is being defined is there too. */
  readonly ctes = new Map<string, QueryNode>();
  /** Set within a raw statement, whose text may name tables that the compiler cannot see. */
  open = false;
  readonly #levels: ScopeEntry[][] = [];

  /** Runs `render` one level deeper. */
  within<T>(entries: ScopeEntry[], render: () => T): T {
    this.#levels.push(entries);
    try {
      return render();
    } finally {
      this.#levels.pop();
    }
  }

  /** Whether a column has a value in every row that its select keeps. */
  isFilled(node: ColumnNode): boolean {
    const source = this.resolve(node);
    return (node.column?.nullable === false && !source?.outer) || source?.filled?.includes(node.name) === true;
  }

  /** The source of a column. An inner source hides an outer one of the same name, as in SQL. */
  resolve(node: ColumnNode): ScopeEntry | undefined {
    const wanted = node.qualifier.toLowerCase();
    const entry = this.#levels.flat().findLast(({ name }) => name.toLowerCase() === wanted);
    if (entry?.name === node.qualifier && entry.table === node.column?.table) return entry;
    if (!entry && this.open) return undefined;
    const mend = entry
      ? `"${entry.name}" means another source there. Give one an alias with .as()`
      : 'Add it with from() or a join';
    throw new StatementError(
      `${node.qualifier}.${node.column?.key ?? node.name} is used where "${node.qualifier}" is not among the statement's sources. ${mend}.`,
      'COLUMN_OUT_OF_SCOPE',
    );
  }
}
