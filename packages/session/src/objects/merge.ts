import { type ColumnAttribute, ObjectStateError, type RelationshipAttribute } from '@athanor/mapper';
import {
  atomically,
  canBeRespelt,
  catchUpPositions,
  foldedKeyIn,
  type InstanceState,
  instrumentationOf,
  isLoaded,
  keyIn,
  otherTenantError,
} from '@athanor/mapper/internal';
import { StaleDataError } from '../base/errors.js';
import { groupBy, push } from '../base/grouping.js';
import { autoflush } from '../flush/flush.js';
import { fetchByValues } from '../load/by-values.js';
import { selectIn } from '../load/select-in.js';
import { readerFor } from '../sql/row-reader.js';
import { respelling } from '../sql/spellings.js';
import { allOrNothing } from '../unit/all-or-nothing.js';
import { add, reachable } from '../unit/attach.js';
import { admitClass } from '../unit/late-classes.js';
import { PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { copyGraph, isComplete } from './copy-graph.js';

type Targets = Map<InstanceState, InstanceState>;

/** The sources that no row has matched exactly, where one of the rows that were found may be theirs all the same. */
function maybeRespelt(
  primaryKey: readonly ColumnAttribute[],
  sources: readonly InstanceState[],
  found: readonly InstanceState[],
): InstanceState[] {
  if (!canBeRespelt(primaryKey)) return [];
  const keysOf = (states: readonly InstanceState[], keyOf: typeof keyIn): Set<unknown> =>
    new Set(states.map(({ storedValues }) => keyOf(primaryKey, storedValues)));
  const [asked, exact, folded] = [keysOf(sources, keyIn), keysOf(found, keyIn), keysOf(found, foldedKeyIn)];
  const hasStrangers = [...exact].some((key) => !asked.has(key));
  return sources.filter(
    ({ storedValues }) =>
      !exact.has(keyIn(primaryKey, storedValues)) &&
      (hasStrangers || folded.has(foldedKeyIn(primaryKey, storedValues))),
  );
}

/** The session's object for each source that has a row. It goes by the stored key, so that a changed key is a change to that row. */
async function findTargets(unit: UnitOfWork, sources: readonly InstanceState[]): Promise<Targets> {
  const targets: Targets = new Map();
  for (const [space, group] of groupBy(sources, ({ mapper }) => mapper.space)) {
    const { primaryKey } = admitClass(unit, space);
    const keyed = group.filter((source) => keyIn(primaryKey, source.storedValues) !== undefined);
    const keysOf = ({ storedValues }: InstanceState): unknown[] => primaryKey.map(({ slot }) => storedValues[slot]);
    const found = await fetchByValues(
      unit,
      readerFor(space, { ownTables: true }),
      primaryKey,
      keyed.map(keysOf),
      PLAIN,
      true,
    );
    const byKey = new Map(found.map((state) => [state.key, state]));
    const respell = await respelling(unit, space.table.primaryKey, maybeRespelt(primaryKey, keyed, found).map(keysOf));
    for (const source of keyed) {
      const key = keyIn(primaryKey, source.storedValues)!;
      const target = byKey.get(respell(key)) ?? unit.changes.findPending(space, key);
      checkTarget(unit, source, target);
      if (target) targets.set(source, target);
    }
  }
  return targets;
}

function checkTarget(unit: UnitOfWork, source: InstanceState, target: InstanceState | undefined): void {
  const { mapper, label } = source;
  if (source.hasRow && source.tenant !== unit.tenant) throw otherTenantError(source);
  if (!target) {
    if (source.hasRow && mapper.version)
      throw new StaleDataError(`The row of ${label} has been deleted since it was read.`);
    const unloaded = mapper.columns.find(
      (attribute) => !isLoaded(source, attribute) && !attribute.column.definition.computed,
    );
    if (source.hasRow && unloaded)
      throw new StaleDataError(
        `The row of ${label} is not there, and cannot be inserted anew, since ${unloaded.key} was never loaded.`,
      );
    return;
  }
  if (target.mapper !== mapper)
    throw new ObjectStateError(
      'CLASS_CHANGED',
      `A ${mapper.name} cannot be merged onto ${target.label}, which has its key.`,
    );
  const version = mapper.version && source.values[mapper.version.slot];
  if (version === undefined || !target.hasRow) return;
  const { type, slot } = mapper.version!;
  // This transaction's own update is not another writer's.
  if (!type.equals(version, target.values[slot]) && !type.equals(version, unit.undo.versionBefore(target))) {
    throw new StaleDataError(
      `${target.label} has another version than the object to merge: someone else has changed it.`,
    );
  }
}

/** Copies a graph that the session does not hold onto its own objects, and returns the root's. */
export async function merge(unit: UnitOfWork, root: InstanceState): Promise<object> {
  if (root.tracker === unit) return root.entity;
  if (root.doomed)
    throw new ObjectStateError(
      'DELETED_OBJECT',
      `${root.label} is deleted. To save it as a new row, call makeTransient() on it first.`,
    );
  unit.lease.stayOnPrimary();
  await autoflush(unit);
  catchUpPositions();
  const sources = reachable(root, 'merge', (state) => state.tracker !== unit && !state.doomed);
  const removed = sources
    .flatMap(({ ledgers = [] }) => ledgers.flatMap((ledger) => [...(ledger?.keys() ?? [])]))
    .filter((state) => state.hasRow && state.tracker !== unit);
  const targets = await findTargets(unit, [...new Set([...sources, ...removed])]);

  const incomplete = new Map<RelationshipAttribute, InstanceState[]>();
  for (const source of sources) {
    const target = targets.get(source);
    for (const relationship of target ? source.mapper.relationships : []) {
      if (relationship.many && relationship.cascades.has('merge') && isComplete(source, relationship))
        push(incomplete, relationship, target!);
    }
  }
  for (const [relationship, owners] of incomplete) await selectIn(unit, [{ relationship }], owners, PLAIN);

  return allOrNothing(unit, () =>
    atomically(() => {
      const created = sources.filter((source) => !targets.has(source));
      for (const [space, group] of groupBy(created, ({ mapper }) => mapper.space)) {
        // A graph that was built from plain data may name one new row many times.
        for (const twins of groupBy(
          group,
          (source) => keyIn(space.primaryKey, source.storedValues) ?? source,
        ).values()) {
          const target = instrumentationOf(twins[0]!.mapper).blank();
          for (const source of twins) {
            checkTarget(unit, source, target);
            targets.set(source, target);
          }
        }
      }
      const targetOf = (state: InstanceState): InstanceState => targets.get(state) ?? state;
      copyGraph(unit, sources, targetOf);
      for (const source of created) add(unit, targetOf(source));
      return targetOf(root).entity;
    }),
  );
}
