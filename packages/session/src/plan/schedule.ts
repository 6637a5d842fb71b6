import type { DatabaseDelete, LinkEntry, Plan } from '../contracts/plan.js';
import type { Draft } from './draft/draft.js';
import type { Write } from './draft/write.js';
import { planAsJson, planAsMermaid, planAsTree } from './print.js';
import type { LinkWrite } from './rows/link-write.js';
import type { RowWrites } from './rows/row-writes.js';

class PlanData implements Plan {
  inserts: Write[];
  updates: Write[];
  deletes: Write[];
  links: readonly LinkEntry[];
  databaseDeletes: readonly DatabaseDelete[] = [];

  constructor({ inserts, updates, deletes }: RowWrites, links: readonly LinkEntry[]) {
    // Copies, since a listener gets them.
    this.inserts = inserts.slice();
    this.updates = updates.slice();
    this.deletes = deletes.slice();
    this.links = links;
  }

  /** Drops entries for which there turned out to be nothing to write. */
  leaveOut(entries: readonly (Write | LinkEntry)[]): void {
    const gone = new Set(entries);
    const stays = (entry: Write | LinkEntry): boolean => !gone.has(entry);
    this.inserts = this.inserts.filter(stays);
    this.updates = this.updates.filter(stays);
    this.deletes = this.deletes.filter(stays);
    this.links = this.links.filter(stays);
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
  /** The session's count of changes that it was made from. */
  readonly changeCount: number;

  constructor(
    draft: Draft,
    rows: RowWrites,
    links: readonly LinkWrite[],
    batches: Schedule['batches'],
    changeCount: number,
  ) {
    this.plan = new PlanData(rows, links);
    this.draft = draft;
    this.rows = rows;
    this.links = links;
    this.batches = batches;
    this.changeCount = changeCount;
  }

  get isEmpty(): boolean {
    return this.batches.length === 0 && this.links.length === 0;
  }
}
