import { AthanorError } from '@athanor/events';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { accepts, type IdentityKey } from '@athanor/mapper/internal';
import { isLoadedBy, type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';

export type PlainObject = Record<string, unknown>;

/** A row of a plain read, with the keys that its object may leave out, and the rows that it leads to. */
export class PlainRow {
  readonly mapper: Mapper;
  /** By slot. */
  readonly values: readonly unknown[];
  readonly key: IdentityKey;
  #related: Map<LoadNode, readonly PlainRow[]> | undefined;

  constructor(mapper: Mapper, values: readonly unknown[], key: IdentityKey) {
    this.mapper = mapper;
    this.values = values;
    this.key = key;
  }

  get storedValues(): readonly unknown[] {
    return this.values;
  }

  get hasRow(): boolean {
    return true;
  }

  relate(node: LoadNode, targets: readonly PlainRow[]): void {
    const { relationship } = node;
    if (!relationship.many && targets.length > 1) {
      throw new AthanorError(
        'MULTIPLE_RESULTS',
        `${relationship.label} is a one-to-one, but ${targets.length} rows fit. Make its foreign key unique.`,
      );
    }
    const isNarrowedAway =
      relationship.role === 'reference' && targets[0] && accepts(relationship, targets[0]) === false;
    this.#related ??= new Map();
    this.#related.set(node, isNarrowedAway ? [] : targets);
  }

  targetsOf(node: LoadNode): readonly PlainRow[] {
    return this.#related?.get(node) ?? [];
  }
}

/** The columns that the plain object of a class has: those selected, or else the usual ones, and those that the plan names. */
export function shownColumns(
  mapper: Mapper,
  plan: LoadPlan,
  only: readonly ColumnAttribute[] | undefined,
): ColumnAttribute[] {
  return mapper.columns.filter(
    (column) => plan.columns.includes(column) || (only ? only.includes(column) : column.enumerable),
  );
}

/** A plain object for each row. A target that several owners share is one object. */
export function present(
  rows: readonly PlainRow[],
  plan: LoadPlan,
  only: readonly ColumnAttribute[] | undefined,
): PlainObject[] {
  const shown = new Map<Mapper, readonly ColumnAttribute[]>();
  const objects = rows.map(({ mapper, values }) => {
    if (!shown.has(mapper)) shown.set(mapper, shownColumns(mapper, plan, only));
    const object: PlainObject = {};
    for (const { key, slot } of shown.get(mapper)!) object[key] = values[slot];
    return object;
  });
  for (const node of plan.nodes) {
    const owners = paired(rows, objects);
    for (const row of owners.keys()) if (!isLoadedBy(node, plan.nodes, row.mapper)) owners.delete(row);
    presentRelated(node, owners);
  }
  return objects;
}

type Presented = ReadonlyMap<PlainRow, PlainObject>;

const paired = (rows: readonly PlainRow[], objects: readonly PlainObject[]): Map<PlainRow, PlainObject> =>
  new Map(rows.map((row, index) => [row, objects[index]!]));

function presentRelated(node: LoadNode, roots: Presented): void {
  const { depth = 1, nested = NOTHING_MORE, only } = node;
  const isEndless = !Number.isFinite(depth);
  // To a given depth, each level has objects of its own, since what is the last level of one root is not of another.
  let owners = roots;
  for (let level = 0; level < (isEndless ? 1 : depth) && owners.size > 0; level++) {
    const reached = new Set<PlainRow>();
    for (const owner of owners.keys()) for (const target of owner.targetsOf(node)) reached.add(target);
    // The set grows as it is read, and so takes in all the levels.
    if (isEndless) for (const owner of reached) for (const target of owner.targetsOf(node)) reached.add(target);
    const targets = paired([...reached], present([...reached], nested, only));
    attach(node, owners, targets);
    if (isEndless) attach(node, targets, targets);
    owners = targets;
  }
}

function attach(node: LoadNode, owners: Presented, targets: Presented): void {
  const { relationship, namedAs = [relationship] } = node;
  for (const [row, object] of owners) {
    if (!row.mapper.isA(relationship.owner)) continue;
    const related = row.targetsOf(node).map((target) => targets.get(target)!);
    for (const attribute of namedAs) {
      if (attribute.kind === 'proxy') object[attribute.key] = related.map((member) => member[attribute.value.key]);
      else object[attribute.key] = relationship.many ? related : (related[0] ?? null);
    }
  }
}
