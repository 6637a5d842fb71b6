import {
  atomically,
  cancelRemoval,
  findParent,
  type InstanceState,
  keyIn,
  type Link,
  parentOf,
} from '@athanor/mapper/internal';
import { refreshStates } from '../load/reread.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/**
 * Reads again the changed objects by whose foreign keys the planner is about to delete or unlink, where the primary
 * has not said in this transaction what those keys are.
 */
export async function confirmKeys(
  unit: UnitOfWork,
  confirmed: Set<InstanceState>,
  whatIf?: InstanceState,
): Promise<void> {
  const { freshness, changes } = unit;
  const { dirty, doomed, hasOrphans } = changes.unflushed;
  const deletes = doomed.size > 0 || hasOrphans || whatIf !== undefined;
  if (!deletes && !freshness.hasLeftReplica) return;
  const doubtful = new Set<InstanceState>();
  const consider = (state: InstanceState, isAtStake: boolean): void => {
    const hasParents = state.status === 'persistent' && state.mapper.links.length > 0;
    if (isAtStake && hasParents && !confirmed.has(state)) doubtful.add(state);
  };
  dirty.forEach((state) => void consider(state, state.fromReplica || (deletes && keepsStaleParent(unit, state))));
  if (freshness.hasLeftReplica)
    for (const state of [...doomed, ...(whatIf ? [whatIf] : [])]) consider(state, state.fromReplica);
  if (doubtful.size === 0) return;

  const removals = [...doubtful].flatMap(removalsOf);
  for (const state of doubtful) confirmed.add(state);
  await refreshStates(unit, [...doubtful], { missing: 'ignore' });
  atomically(() => {
    for (const { child, link, owner } of removals) {
      const wasMember = keyIn(link.childKeys, child.storedValues) === keyIn(link.parentKeys, owner.storedValues);
      if (!wasMember) cancelRemoval(child, link, owner);
    }
  });
}

/** Whether an object would go with a parent that it had in an earlier transaction. */
function keepsStaleParent({ freshness }: UnitOfWork, state: InstanceState): boolean {
  return freshness.isStale(state) && !state.doomed && state.mapper.links.some((link) => parentOf(state, link)?.doomed);
}

interface Removal {
  readonly child: InstanceState;
  readonly link: Link;
  readonly owner: InstanceState;
}

/** The collections that a child was taken out of, and put in no other. That means nothing if it was not really in them. */
function removalsOf(child: InstanceState): Removal[] {
  return child.mapper.links.flatMap((link) => {
    const owner = child.parentIn(link) === null ? findParent(child, link, child.storedValues) : undefined;
    return owner?.ledgerOf(link)?.get(child)?.byOwner ? [{ child, link, owner }] : [];
  });
}
