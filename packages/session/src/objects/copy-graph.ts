import type { ColumnAttribute, RelationshipAttribute } from '@athanor/mapper';
import {
  addMember,
  belongsTo,
  type InstanceState,
  isViewOnly,
  type JunctionSide,
  keyIn,
  type Link,
  type Members,
  membersOf,
  noticeValueEdits,
  relatedInMemory,
  removeMember,
  withKeysInFlux,
  writable,
  writeAttribute,
} from '@athanor/mapper/internal';
import { keyLabel } from '../plan/deletes/cascade.js';
import { unsavedError } from '../plan/rows/unsaved.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** The session's object for a source. An object of the session stands for itself. */
type TargetOf = (source: InstanceState) => InstanceState;

const merges = ({ cascades }: RelationshipAttribute): boolean => cascades.has('merge');

/** Whether a source's collection stands for all the members. A new object's does only if the program has given them. */
export function isComplete(source: InstanceState, relationship: RelationshipAttribute): boolean {
  const members = source.collectionOf(relationship);
  const isWhole = members?.extent === 'whole' || members?.extent === 'assigned';
  return isWhole && (source.hasRow || members.assigned);
}

/** Gives the session's objects what the program has given their sources, and nothing else. */
export function copyGraph(unit: UnitOfWork, sources: readonly InstanceState[], targetOf: TargetOf): void {
  for (const source of sources) stepAside(unit, source);
  // Members take their keys before their maps take their members, so two may have one key on the way.
  const maps = new Set<Members>();
  withKeysInFlux(
    (members) => Boolean(maps.add(members)),
    () => {
      for (const source of sources) copyOwnValues(unit, source, targetOf);
    },
  );
  for (const source of sources) {
    for (const view of source.mapper.relationships)
      if (view.role === 'members' && merges(view)) copyMembers(source, view, targetOf);
  }
  for (const source of sources) for (const key of source.extras?.repointed ?? []) targetOf(source).markRepointed(key);
  for (const { adapter } of maps) adapter.checkReset?.(adapter.members());
}

/** A source that was given one of the session's objects has entered its collections, where its target is to stand. */
function stepAside(unit: UnitOfWork, source: InstanceState): void {
  const leave = (owner: InstanceState, join: Link | JunctionSide): void => {
    if (owner.tracker !== unit || (!owner.ledgerOf(join)?.has(source) && owner.hasRow)) return;
    owner.touch();
    owner.record(join, source, undefined);
    for (const view of join.views) owner.collectionOf(view)?.include(source, false, 'load');
  };
  for (const link of source.mapper.links) {
    const parent = source.parentIn(link);
    if (parent) leave(parent, link);
  }
  for (const side of source.mapper.junctions)
    for (const member of source.ledgerOf(side)?.keys() ?? []) leave(member, side.other);
}

/** Copies columns and references, but for the keys that the copy of a parent's collection will set. */
function copyOwnValues(unit: UnitOfWork, source: InstanceState, targetOf: TargetOf): void {
  noticeValueEdits(source);
  const target = targetOf(source);
  const byCollection = new Set<ColumnAttribute>();
  const references = new Map<RelationshipAttribute, InstanceState>();
  for (const link of source.mapper.links) {
    const parent = source.parentIn(link);
    if (!parent || parent.doomed || parent.concealed || isViewOnly(link)) continue;
    const isMerged = targetOf(parent) !== parent;
    const [reference] = writable(link.references).filter(({ owner }) => source.mapper.isA(owner));
    if (isMerged && link.views.some((view) => merges(view) && relatesTo(parent, view, source))) {
      for (const key of link.childKeys) byCollection.add(key);
    } else if (reference && (isMerged || parent.tracker === unit)) references.set(reference, targetOf(parent));
    else if (keyIn(link.parentKeys, parent.values) === undefined) throw unsavedError(source, keyLabel(link), parent);
  }
  const byReference = [...references.keys()].flatMap(({ join }) => (join as Link).childKeys);
  for (const attribute of source.mapper.columns) {
    const followsParent = byCollection.has(attribute) || byReference.includes(attribute);
    // Of a stored source it is known whether the program has set a shared column, or only a reference has.
    const isShared =
      attribute.column.table.references.filter(({ columns }) => columns.includes(attribute.column)).length > 1;
    if ((!followsParent || (isShared && source.hasRow)) && isGiven(source, target, attribute))
      writeAttribute(target, attribute, attribute.type.copy(source.values[attribute.slot]));
  }
  for (const [reference, parent] of references) writeAttribute(target, reference, parent.entity);
  const original = source.extras?.copyOf;
  if (original && !target.hasRow) target.markCopyOf(original);
}

function relatesTo(owner: InstanceState, view: RelationshipAttribute, member: InstanceState): boolean {
  return owner.collectionOf(view)?.has(member) ?? owner.ledgerOf(view.join)?.get(member)?.present === true;
}

/** Whether a source has a value for a column that its target should take: not one that is unloaded, or that nobody chose. */
function isGiven(source: InstanceState, target: InstanceState, attribute: ColumnAttribute): boolean {
  const { mapper, values, extras } = source;
  const [value, own] = [values[attribute.slot], target.values[attribute.slot]];
  if (value === undefined || attribute.column.definition.computed || attribute.type.equals(value, own)) return false;
  // A key that is yet to be generated shows as null on an object that has a row.
  if (value === null && attribute.links.some((link) => source.parentIn(link)?.hasRow === false)) return false;
  if (!target.hasRow && own === undefined) return true;
  // The key that found the row may be spelt otherwise than the row's own.
  const onlyFinds = target.hasRow && mapper.primaryKey.includes(attribute) && !source.isChanged(attribute);
  const wasFilledIn = !source.hasRow && extras?.defaulted?.includes(attribute);
  return !onlyFinds && !wasFilledIn && attribute !== mapper.version;
}

function copyMembers(source: InstanceState, view: RelationshipAttribute, targetOf: TargetOf): void {
  const target = targetOf(source);
  const related = relatedInMemory(source, view)
    .filter(({ doomed }) => !doomed)
    .map((member) => targetOf(member).entity);
  const removed = [...(source.ledgerOf(view.join) ?? [])].flatMap(([member, { present }]) =>
    !present && member.hasRow ? [targetOf(member)] : [],
  );
  if (!view.many) {
    const wasEmptied =
      isComplete(source, view) || removed.some((member) => belongsTo(member, view.join as Link, target));
    if (related.length > 0 || wasEmptied) writeAttribute(target, view, related[0] ?? null);
  } else if (isComplete(source, view)) {
    const { adapter } = membersOf(target, view)!;
    const before = adapter.members();
    if (before.length !== related.length || related.some((entity, index) => entity !== before[index]))
      adapter.replace(related);
  } else {
    for (const { entity } of removed) removeMember(target, view, entity);
    for (const entity of related) addMember(target, view, entity);
  }
}
