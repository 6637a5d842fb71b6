import { BoundedMap } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { isLoadedBy, type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import { PlainRow } from './plain-row.js';

export type PlainObject = Record<string, unknown>;

type Only = readonly ColumnAttribute[] | undefined;

/** Makes a plain object from a row's values, by slot. */
type Maker = new (values: readonly unknown[]) => PlainObject;

/** Some rows, and at the same indexes their objects. */
type Presented = readonly [rows: readonly PlainRow[], objects: readonly PlainObject[]];

/** The columns that the plain object of a class has: those selected, or else the usual ones, and those that the plan names. */
export function shownColumns(mapper: Mapper, plan: LoadPlan, only: Only): ColumnAttribute[] {
  return mapper.columns.filter(
    (column) => plan.columns.includes(column) || (only ? only.includes(column) : column.enumerable),
  );
}

/** What a constructor makes is as plain as a literal, and V8 gives it room for all its keys. One that grows is slower. */
function newMaker(columns: readonly ColumnAttribute[]): Maker {
  const [keys, slots] = [columns.map(({ key }) => key), columns.map(({ slot }) => slot)];
  function Plain(this: PlainObject, values: readonly unknown[]): void {
    for (let index = 0; index < keys.length; index++) this[keys[index]!] = values[slots[index]!];
  }
  Plain.prototype = Object.prototype;
  return Plain as unknown as Maker;
}

const makers = new WeakMap<Mapper, BoundedMap<string, Maker>>();

export function makerFor(mapper: Mapper, plan: LoadPlan, only: Only): Maker {
  const known = makers.get(mapper) ?? makers.set(mapper, new BoundedMap(64)).get(mapper)!;
  const named = only || plan.columns.length > 0 ? shownColumns(mapper, plan, only) : undefined;
  const name = named ? named.map(({ slot }) => slot).join() : 'usual';
  return known.get(name) ?? known.set(name, newMaker(named ?? shownColumns(mapper, plan, only)));
}

/** A plain object for each row. A target that several owners share is one object. */
export function present(rows: readonly PlainRow[], plan: LoadPlan, only: Only): PlainObject[] {
  const objects = objectsOf(rows, plan, only);
  presentPlan([rows, objects], plan);
  return objects;
}

function objectsOf(rows: readonly PlainRow[], plan: LoadPlan, only: Only): PlainObject[] {
  let last: Mapper | undefined;
  let Plain: Maker;
  return rows.map(({ mapper, values }) => {
    if (mapper !== last) [last, Plain] = [mapper, makerFor(mapper, plan, only)];
    return new Plain(values);
  });
}

function presentPlan([rows, objects]: Presented, { nodes }: LoadPlan): void {
  for (const node of nodes) {
    const isOwner = ownerTest(node, nodes);
    const owners = rows.filter(isOwner);
    presentRelated(node, [
      owners,
      owners.length === rows.length ? objects : objects.filter((_, at) => isOwner(rows[at]!)),
    ]);
  }
}

/** Tells the rows whose relationship a node loads. */
export function ownerTest(node: LoadNode, nodes: readonly LoadNode[]): (row: PlainRow) => boolean {
  let last: Mapper | undefined;
  let verdict = false;
  return ({ mapper }) => {
    if (mapper !== last) [last, verdict] = [mapper, isLoadedBy(node, nodes, mapper)];
    return verdict;
  };
}

function presentRelated(node: LoadNode, roots: Presented): void {
  const { depth = 1, nested = NOTHING_MORE, only } = node;
  const isEndless = !Number.isFinite(depth);
  // To a given depth, each level has objects of its own, since what is the last level of one root is not of another.
  let owners = roots;
  for (let level = 0; level < (isEndless ? 1 : depth) && owners[0].length > 0; level++) {
    const reached = PlainRow.reachedFrom(owners[0], node, isEndless);
    const targets: Presented = [reached, objectsOf(reached, nested, only)];
    // Taken now, since what lies beneath may reach the same rows again.
    const objectOf = ({ place }: PlainRow): PlainObject => targets[1][place]!;
    const relatedOf = ([rows]: Presented): PlainObject[][] => rows.map((row) => row.targetsOf(node).map(objectOf));
    const [above, within] = [relatedOf(owners), isEndless && relatedOf(targets)];
    presentPlan(targets, nested);
    attach(node, owners, above);
    if (within) attach(node, targets, within);
    owners = targets;
  }
}

function attach(node: LoadNode, [rows, objects]: Presented, targets: readonly PlainObject[][]): void {
  const { relationship, namedAs = [relationship] } = node;
  rows.forEach((row, at) => {
    if (!row.mapper.isA(relationship.owner)) return;
    const object = objects[at]!;
    const related = targets[at]!;
    for (const attribute of namedAs) {
      if (attribute.kind === 'proxy') object[attribute.key] = related.map((member) => member[attribute.value.key]);
      else object[attribute.key] = relationship.many ? related : (related[0] ?? null);
    }
  });
}
