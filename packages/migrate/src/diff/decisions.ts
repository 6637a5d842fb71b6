import { MigrationError } from '../errors.js';

/** What a comparison cannot know by itself. Names are the database's: `table`, `table.column`, `table.constraint` or an SQL object's. */
export interface SchemaDecisions {
  /** New names by old ones, as in `{ singer: 'artist', 'artist.title': 'name' }`. */
  readonly rename?: Readonly<Record<string, string>> | undefined;
  /** What to drop. This allows the loss, and says that it is no rename. */
  readonly drop?: readonly string[] | undefined;
  /** What to leave in the database though the entities do not describe it. */
  readonly keep?: readonly string[] | undefined;
}

/** Something that is gone from the entities while something else is new, and so may have been renamed. */
export interface RenameQuestion {
  readonly kind: 'table' | 'column';
  /** As `SchemaDecisions` names it. */
  readonly from: string;
  /** The new names that it might have now. */
  readonly candidates: readonly string[];
}

/** Answers from `SchemaDecisions`, and knows which of them were never needed. */
export class Answers {
  readonly questions: RenameQuestion[] = [];
  readonly #decisions: SchemaDecisions;
  readonly #used = new Set<string>();

  constructor(decisions: SchemaDecisions) {
    this.#decisions = decisions;
  }

  get hasDrops(): boolean {
    return (this.#decisions.drop?.length ?? 0) > 0;
  }

  renameOf(...labels: string[]): string | undefined {
    const found = Object.entries(this.#decisions.rename ?? {}).find(([from]) => labels.includes(from));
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
    const { rename = {}, drop = [] } = this.#decisions;
    const stray = [...Object.keys(rename), ...drop].find((label) => !this.#used.has(label));
    if (stray === undefined) return;
    throw new MigrationError(
      'UNKNOWN_NAME',
      `There is no ${stray} to rename or drop. Name a table or a table.column that the database has and the entities do not.`,
    );
  }
}
