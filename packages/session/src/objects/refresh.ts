import { ObjectStateError, type RelationshipAttribute } from '@athanor/mapper';
import { atomically, discardChanges, type InstanceState } from '@athanor/mapper/internal';
import { StaleDataError } from '../base/errors.js';
import { groupBy, push } from '../base/grouping.js';
import { autoflush } from '../flush/flush.js';
import { applyPlan, contextFor } from '../load/eager.js';
import { refreshStates } from '../load/reread.js';
import { selectIn } from '../load/select-in.js';
import { parseLoadSpec } from '../sql/load-plan.js';
import { checkMember, reachable } from '../unit/attach.js';
import { PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

export function refreshCascade(unit: UnitOfWork, root: InstanceState): InstanceState[] {
  return reachable(root, 'refresh', ({ tracker, status }) => tracker === unit && status === 'persistent');
}

export async function refresh(unit: UnitOfWork, root: InstanceState, discard: boolean): Promise<void> {
  checkMember(unit, root, 'refreshed');
  if (discard) atomically(() => refreshCascade(unit, root).forEach(discardChanges));
  else await autoflush(unit);
  if (root.status !== 'persistent')
    throw new ObjectStateError('NO_ROW', `${root.label} is ${root.status}, so it has no row to be refreshed from.`);
  const { label, suspect } = root;
  const states = refreshCascade(unit, root);
  const gone = await refreshStates(unit, states, { missing: 'missing', advance: true });
  if (gone.includes(root) && !suspect)
    throw new StaleDataError(`The row of ${label} has been deleted, so the object is now detached.`);
  const loaded = new Map<RelationshipAttribute, InstanceState[]>();
  for (const state of states) {
    for (const members of state.tracker === unit ? state.allCollections() : []) {
      if (members.extent !== 'part') push(loaded, members.attribute, state);
    }
  }
  for (const [relationship, owners] of loaded) await selectIn(unit, [{ relationship }], owners, PLAIN);
}

/** Loads what a spec names for objects that the session holds. Without one, it loads all their columns. */
export async function load(unit: UnitOfWork, states: readonly InstanceState[], spec: unknown): Promise<void> {
  for (const state of states) checkMember(unit, state, 'loaded');
  await autoflush(unit);
  const suspects = states.filter(({ suspect, status }) => suspect && status === 'persistent');
  await refreshStates(unit, suspects, { missing: 'missing' });
  for (const [root, group] of groupBy(states, ({ mapper }) => mapper.root)) {
    let common = group[0]!.mapper;
    while (common !== root && !group.every(({ mapper }) => mapper.isA(common))) common = common.parent!;
    const plan =
      spec === undefined
        ? {
            columns: [...new Set([...new Set(group.map(({ mapper }) => mapper))].flatMap(({ columns }) => columns))],
            nodes: [],
          }
        : parseLoadSpec(common, spec);
    await applyPlan(unit, group, plan, contextFor(unit, group[0]!));
  }
}
