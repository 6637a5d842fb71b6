import type { RowLock } from '@athanor/core/internal';
import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import { keyIn } from '@athanor/mapper/internal';
import { KeyMap } from '../base/key-map.js';
import { inKeyOrder } from '../load/fill.js';
import { targetsByOwner } from '../load/fill-joined.js';
import { nullKey } from '../load/hydrate.js';
import { type JoinedLoad, type JoinScope, type PlannedJoins, planJoins } from '../load/joined.js';
import { classifyRows } from '../load/polymorphic.js';
import { fetchTargets, type Receiver } from '../load/related.js';
import { type Load, together } from '../load/together.js';
import { branchesOf } from '../load/tree.js';
import { type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import type { RowReader } from '../sql/row-reader.js';
import type { LoadContext, Related } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { PlainRow } from './plain-row.js';
import { ownerTest, present } from './present.js';

interface PlainStep extends Load {
  /** The loads of the level below, once it has run. */
  readonly next: readonly PlainStep[];
}

/** The statements of a tracked load, with the rows kept for one query and out of the session's sight. */
export class PlainLoad implements Receiver<PlainRow> {
  readonly #unit: UnitOfWork;
  readonly #context: LoadContext;
  /** The nodes that were joined in, and so need no statement. */
  readonly #joined = new Set<LoadNode>();
  /** Rows that may come twice, by who read them and by their key. */
  readonly #known = new Map<RowReader, Map<Mapper, KeyMap<PlainRow>>>();

  constructor(unit: UnitOfWork, { excluded }: LoadContext) {
    this.#unit = unit;
    this.#context = { excluded, fetchPlainly: (relationship, owners) => this.#forDiscriminator(relationship, owners) };
  }

  planJoins(reader: RowReader, plan: LoadPlan, scope: JoinScope): PlannedJoins | undefined {
    return planJoins(this.#unit, reader, plan, scope, ({ nodes }) => nodes);
  }

  /** With an `offset`, the columns are those of an outer join, and a row that has none gives undefined. */
  async take(
    reader: RowReader,
    rows: readonly unknown[][],
    offset = 0,
    lock?: RowLock,
  ): Promise<(PlainRow | undefined)[]> {
    const { mapper } = reader;
    if (mapper.root.children.length > 0) {
      const classified = await classifyRows(this.#unit, reader, rows, offset, { ...this.#context, lock });
      return classified.map((row) => row && rowFor(this.#rowsOf(reader, row.mapper), row.mapper, row.values));
    }
    const known = this.#rowsOf(reader, mapper);
    return rows.map((row) => {
      if (offset > 0 && row[offset + reader.keyAt] === null) return undefined;
      return rowFor(known, mapper, offset === 0 && reader.direct ? row : reader.valuesOf(mapper, row, offset));
    });
  }

  async fillJoined(
    loads: readonly JoinedLoad[],
    rows: readonly unknown[][],
    owners: readonly (PlainRow | undefined)[],
  ): Promise<void> {
    for (const { node, reader, offset, nested } of loads) {
      const targets = await this.take(reader, rows, offset);
      for (const [owner, members] of targetsByOwner(owners, targets))
        owner.relate(node, inKeyOrder(node, [...members]));
      this.#joined.add(node);
      await this.fillJoined(nested, rows, targets);
    }
  }

  /** Loads what a plan names. What only the mappings ask for is not in the result's type, and is left out. */
  async apply(rows: readonly PlainRow[], plan: LoadPlan): Promise<void> {
    for (let level = this.#loadsOf(rows, plan); level.length > 0; level = level.flatMap(({ next }) => next))
      await together(this.#unit, level);
  }

  #loadsOf(rows: readonly PlainRow[], { nodes }: LoadPlan): PlainStep[] {
    return nodes.map((node) => {
      const next: PlainStep[] = [];
      const run = async (): Promise<void> => {
        const named = rows.filter(ownerTest(node, nodes));
        const owners = this.#joined.has(node) ? named : await this.#relate(node, named);
        if (node.nested?.nodes.length) next.push(...this.#loadsOf(PlainRow.reachedFrom(owners, node), node.nested));
      };
      return { target: node.relationship.target, run, next };
    });
  }

  /** Resolves to all that have got targets, which in a tree are more than were given. */
  async #relate(node: LoadNode, owners: readonly PlainRow[]): Promise<readonly PlainRow[]> {
    const related = await this.#fetch(
      node,
      owners.map(({ values }) => values),
    );
    if (!node.depth) {
      for (const owner of owners) owner.relate(node, related.targetsOf(owner.values));
      return owners;
    }
    const branches = branchesOf(node, owners, related);
    for (const [owner, targets] of branches) owner.relate(node, targets);
    return [...branches.keys()];
  }

  async #fetch(node: LoadNode, owners: readonly (readonly unknown[])[]): Promise<Related<PlainRow>> {
    return (await fetchTargets<PlainRow>(this.#unit, [node], owners, this.#context, this))[0];
  }

  async #forDiscriminator(
    relationship: RelationshipAttribute,
    owners: readonly (readonly unknown[])[],
  ): Promise<Related<object>> {
    const { hidden, targetsOf } = await this.#fetch({ relationship }, owners);
    return { hidden, targetsOf: (owner) => present(targetsOf(owner), NOTHING_MORE, undefined) };
  }

  #rowsOf(reader: RowReader, { space }: Mapper): KeyMap<PlainRow> {
    const spaces = this.#known.get(reader) ?? new Map<Mapper, KeyMap<PlainRow>>();
    const rows = spaces.get(space) ?? new KeyMap<PlainRow>();
    this.#known.set(reader, spaces.set(space, rows));
    return rows;
  }
}

function rowFor(rows: KeyMap<PlainRow>, mapper: Mapper, values: readonly unknown[]): PlainRow {
  const key = keyIn(mapper.primaryKey, values) ?? nullKey(mapper);
  const known = rows.get(key);
  if (known) return known;
  const row = new PlainRow(mapper, values, key);
  rows.set(key, row);
  return row;
}
