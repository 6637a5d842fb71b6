import type { Draft } from './draft.js';
import type { LinkEntry, LinkWrite } from './link-writes.js';
import { planAsJson, planAsMermaid, planAsTree } from './print.js';
import type { RowWrites } from './row-writes.js';
import type { PlanEntry, Write } from './write.js';

/** Rows that the database's own ON DELETE CASCADE will take from one table. */
export interface DatabaseDelete {
  readonly table: string;
  readonly count: number;
}

/** What a flush will do. `String(plan)` is a readable tree, and `JSON.stringify(plan)` works. */
export interface Plan {
  readonly inserts: readonly PlanEntry[];
  readonly updates: readonly PlanEntry[];
  readonly deletes: readonly PlanEntry[];
  readonly links: readonly LinkEntry[];
  /** Filled only by `plan()` and `planDelete()`, since it takes queries. */
  readonly databaseDeletes: readonly DatabaseDelete[];
  toString(): string;
  /** Plain data, without the values of hidden columns. */
  toJSON(): unknown;
  /** A Mermaid flowchart, with an arrow from each cause to its effects. */
  toMermaid(): string;
}

class PlanData implements Plan {
  readonly inserts: Write[];
  readonly updates: Write[];
  readonly deletes: Write[];
  readonly links: readonly LinkEntry[];
  databaseDeletes: readonly DatabaseDelete[] = [];

  constructor({ inserts, updates, deletes }: RowWrites, links: readonly LinkEntry[]) {
    // Copies, since a listener gets them.
    this.inserts = inserts.slice();
    this.updates = updates.slice();
    this.deletes = deletes.slice();
    this.links = links;
  }

  toString(): string {
    return planAsTree(this);
  }

  toJSON(): unknown {
    return planAsJson(this);
  }

  toMermaid(): string {
    return planAsMermaid(this);
  }
}

/** A plan with what it takes to carry it out. The batches hold the plan's own entries. */
export class Schedule {
  readonly plan: PlanData;
  readonly draft: Draft;
  readonly rows: RowWrites;
  readonly links: readonly LinkWrite[];
  readonly batches: readonly (readonly Write[])[];
  /** The session's version that it was made from. */
  readonly version: number;

  constructor(
    draft: Draft,
    rows: RowWrites,
    links: readonly LinkWrite[],
    batches: Schedule['batches'],
    version: number,
  ) {
    this.plan = new PlanData(rows, links);
    this.draft = draft;
    this.rows = rows;
    this.links = links;
    this.batches = batches;
    this.version = version;
  }

  get isEmpty(): boolean {
    return this.batches.length === 0 && this.links.length === 0;
  }
}
