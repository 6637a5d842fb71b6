import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import { atomically, type InstanceState, type Link, rejoin } from '@athanor/mapper/internal';
import { push } from '../base/grouping.js';
import { rowKeysOf } from '../base/row-keys.js';
import { fetchByValues } from '../load/by-values.js';
import { refreshStates } from '../load/reread.js';
import { selectIn } from '../load/select-in.js';
import { readerFor } from '../sql/row-reader.js';
import { PLAIN, UNFILTERED } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { Draft } from './draft/draft.js';

function needsPosition(child: InstanceState, { views }: Link): boolean {
  return views.some(({ collection: { position }, target }) => {
    if (!position || !child.mapper.isA(target)) return false;
    const attribute = target.columnAttribute(position);
    if (child.hasRow) return !child.isChanged(attribute);
    return child.values[attribute.slot] === undefined || child.extras?.defaulted?.includes(attribute);
  });
}

/** Loads the owners of the ordered lists that a child has joined by its key alone, with no position of its own. */
async function joinOrderedLists(unit: UnitOfWork): Promise<void> {
  const { strays } = unit.changes.unflushed;
  for (const link of strays.links()) {
    if (!link.views.some(({ collection }) => collection.position)) continue;
    const children = new Set(strays.along(link).filter((child) => needsPosition(child, link)));
    if (children.size === 0) continue;
    const keys = Array.from(children, ({ values }) => link.childKeys.map(({ slot }) => values[slot]));
    const parents = await fetchByValues(unit, readerFor(link.parent), link.parentKeys, keys, UNFILTERED);
    atomically(() => {
      for (const parent of parents) {
        for (const child of strays.of(parent, link)) {
          rejoin(child, link, parent);
          // One that brought its own position keeps it.
          if (!children.has(child)) parent.record(link, child, { present: true, stored: false });
        }
      }
    });
  }
}

/**
 * Loads the collections that were changed while unloaded or partial, and cannot be saved without their other members.
 * The program then sees them, so criteria apply.
 */
export async function completeCollections(unit: UnitOfWork): Promise<void> {
  await joinOrderedLists(unit);
  const incomplete = new Map<RelationshipAttribute, InstanceState[]>();
  unit.changes.unflushed.dirty.forEach((state) => {
    if ((!state.ledgers && !state.collections) || state.doomed) return;
    for (const view of state.mapper.relationships) {
      if (view.role === 'reference' || view.options.viewOnly) continue;
      const members = state.collectionOf(view);
      const lacking = view.collection.needsMembers && (members?.extent ?? 'part') === 'part';
      const blind = lacking && state.ledgerOf(view.join)?.size;
      if (blind || members?.extent === 'assigned') push(incomplete, view, state);
    }
  });
  for (const [relationship, owners] of incomplete) await selectIn(unit, [{ relationship }], owners, PLAIN);
}

function lacksSome(values: readonly unknown[]): boolean {
  for (let slot = 0; slot < values.length; slot++) if (values[slot] === undefined) return true;
  return false;
}

/** Loads the unique values that are about to be freed, where they were deferred or not selected. */
export async function completeUniqueValues({ unit, doomed }: Draft): Promise<void> {
  const lacking = new Map<Mapper, InstanceState[]>();
  const examine = (state: InstanceState): void => {
    if (!state.hasRow || !lacksSome(state.storedValues)) return;
    for (const key of rowKeysOf(state.mapper).unique) {
      if (state.storedValue(key) === undefined && (doomed.has(state) || state.isChanged(key))) {
        push(lacking, state.mapper, state);
        return;
      }
    }
  };
  doomed.forEach((state) => void examine(state));
  unit.changes.unflushed.dirty.forEach(examine);
  for (const [mapper, states] of lacking)
    await refreshStates(unit, states, { columns: [...rowKeysOf(mapper).unique], missing: 'ignore' });
}
