import type { ColumnAttribute, Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  atomically,
  type IdentityKey,
  type InstanceState,
  keyFrom,
  type Link,
  rejoin,
  tableSource,
  writable,
} from '@athanor/mapper/internal';
import { FlushError } from '../base/errors.js';
import { groupBy, push } from '../base/grouping.js';
import { rowKeysOf } from '../base/row-keys.js';
import { fetchByValues } from '../load/by-values.js';
import { refreshStates } from '../load/reread.js';
import { selectIn } from '../load/select-in.js';
import { selectByValues } from '../sql/key-lists.js';
import { readerFor } from '../sql/row-reader.js';
import { PLAIN, UNFILTERED } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { Draft } from './draft/draft.js';

function needsPosition(child: InstanceState, { views }: Link): boolean {
  return writable(views).some(({ collection: { position }, target }) => {
    if (!position || !child.mapper.isA(target)) return false;
    const attribute = target.columnAttribute(position);
    if (child.extras?.defaulted?.includes(attribute)) return true;
    return child.hasRow ? !child.isChanged(attribute) : child.values[attribute.slot] === undefined;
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

/** Gives new objects that were cut off from a row the columns of it which they had not loaded. */
export async function completeCopies(draft: Draft): Promise<void> {
  const { unit } = draft;
  const lacking = (state: InstanceState): ColumnAttribute[] =>
    state.extras?.copyOf?.unloaded.filter(({ slot }) => state.values[slot] === undefined) ?? [];
  const copies = draft.changed.filter(
    (state) => state.extras?.copyOf && !state.hasRow && !draft.doomed.has(state) && lacking(state).length > 0,
  );
  for (const [mapper, group] of groupBy(copies, ({ mapper }) => mapper)) {
    const { primaryKey } = mapper;
    const read = [...new Set([...primaryKey, ...group.flatMap(lacking)])];
    const { from, joins, column } = tableSource(mapper);
    const keyOf = (values: readonly unknown[]): IdentityKey | undefined =>
      keyFrom(primaryKey, (_, index) => values[index]);
    const keys = group.flatMap(({ extras }) =>
      extras!.copyOf!.session?.deref() === unit ? [extras!.copyOf!.key] : [],
    );
    const rows = await selectByValues(unit, read.map(column), { from, joins }, primaryKey.map(column), keys);
    const originals = new Map(rows.map((row) => [keyOf(row), row]));
    for (const state of group) {
      const { key, session } = state.extras!.copyOf!;
      const original = session?.deref() === unit ? originals.get(keyOf(key)) : undefined;
      if (!original) draft.refusal ??= incompleteCopyError(state, lacking(state)[0]!);
      else {
        unit.remember(state);
        for (const attribute of lacking(state))
          state.place(attribute, attribute.type.copy(original[read.indexOf(attribute)]));
      }
    }
  }
}

function incompleteCopyError({ label }: InstanceState, attribute: ColumnAttribute): FlushError {
  return new FlushError(
    'INCOMPLETE_COPY',
    `A ${label} was copied from an object whose ${attribute.key} was not loaded, and this session cannot read that row. ` +
      'Assign it, or call session.load() on the object before copying it.',
  );
}
