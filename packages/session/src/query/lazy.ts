import type { RelationshipAttribute } from '@athanor/mapper';
import { type InstanceState, isLoaded } from '@athanor/mapper/internal';
import { autoflush } from '../flush/flush.js';
import { applyPlan, callLoader, contextFor, mayLoadMore, targetsOf } from '../load/eager.js';
import { refreshStates } from '../load/reread.js';
import { NOTHING_MORE } from '../sql/load-plan.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** How many siblings load with an awaited relationship. */
const BATCH = 1000;

const loaderName = (state: InstanceState, relationship: RelationshipAttribute): string =>
  state.extras?.loaders?.get(relationship) ?? relationship.options.lazy ?? 'batch';

/** The awaited object, and the siblings after it that lack the same relationship. */
function batchFor(unit: UnitOfWork, state: InstanceState, relationship: RelationshipAttribute): InstanceState[] {
  const siblings = state.siblings ?? [state];
  const name = loaderName(state, relationship);
  const start = state.siblings ? state.placeAmongSiblings : 0;
  const batch = [state];
  for (let step = 1; step < siblings.length && batch.length < BATCH; step++) {
    const sibling = siblings[(start + step) % siblings.length];
    const able = sibling?.tracker === unit && sibling.status === 'persistent' && sibling.mapper.isA(relationship.owner);
    if (able && !isLoaded(sibling, relationship) && loaderName(sibling, relationship) === name) batch.push(sibling);
  }
  return batch;
}

/** Loads a relationship that was awaited. */
export function loadLazily(unit: UnitOfWork, state: InstanceState, relationship: RelationshipAttribute): Promise<void> {
  return unit.gate.inTurn(async () => {
    const isDue = (): boolean => state.tracker === unit && !isLoaded(state, relationship);
    if (isDue()) await autoflush(unit);
    if (!isDue()) return;
    const suspects = batchFor(unit, state, relationship).filter(({ suspect }) => suspect);
    if (suspects.length > 0) await refreshStates(unit, suspects, { missing: 'missing' });
    if (!isDue()) return;

    const owners = batchFor(unit, state, relationship);
    const node = { relationship };
    const loader = unit.db.catalog.loaderNamed(loaderName(state, relationship), relationship);
    const context = contextFor(unit, state);
    await callLoader(unit, loader, 'onAwait', [node], owners, context, new Map());
    if (mayLoadMore(unit, relationship.target, NOTHING_MORE))
      await applyPlan(unit, targetsOf(owners, node), NOTHING_MORE, context);
  });
}
