import type { Initiator } from '../contracts/events.js';
import { NotLoadedError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { keyIn } from '../model/identity-key.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { atomically } from '../state/notifications.js';
import { belongsTo, parentOf } from '../state/parents.js';
import { placeholderSource } from '../state/placeholder.js';
import { targetState } from '../state/target-state.js';
import { checkAlive, checkTenant, checkWritable, fire } from './announce.js';
import { admit, stamp } from './collection.js';
import { setColumn } from './column.js';
import { announceMove, applyMove, clearedKeys, displacements, type Move, previousValue, vacate } from './move.js';
import { noteRepointed, settleReference } from './shared-keys.js';

/** Assigns a to-one relationship, on either side of its foreign key. */
export function setToOne(state: InstanceState, relationship: RelationshipAttribute, input: unknown): void {
  if (state.constructing) return;
  checkWritable(state, relationship);
  const source = placeholderSource(input);
  if (source) {
    assignPlaceholder(state, relationship, source.state, source.attribute as RelationshipAttribute);
    return;
  }
  const link = relationship.join as Link;
  const isReference = relationship.role === 'reference';
  const members = isReference ? undefined : membersOf(state, relationship);
  const current = isReference ? parentOf(state, link) : members && (members.states()[0] ?? null);
  const initiator: Initiator = { entity: state.entity, attribute: relationship.key, operation: 'set' };

  let target = input === null ? null : targetState(relationship, input);
  if (target !== current) {
    const value = fire('set', state, relationship, input, previousValue(current), initiator);
    if (value !== input) target = value === null ? null : targetState(relationship, value);
  }
  if (target && target !== current) checkAlive(target, relationship);
  const tracker = target ? admit(state, relationship, target) : undefined;
  atomically(() => {
    if (isReference) setReference({ child: state, link, from: current, to: target, via: relationship }, initiator);
    else {
      if (target !== current) setInverse(state, relationship, target, initiator);
      membersOf(state, relationship)!.assigned = true;
    }
    tracker?.cascade(target!);
  });
}

/** Whether an assignment to the other side, while that was unloaded, has displaced the child without its knowing. */
function wasDisplaced(child: InstanceState, link: Link, parent: InstanceState): boolean {
  return link.views.some((view) => {
    const members = parent.collectionOf(view);
    return members?.extent === 'assigned' && !members.has(child);
  });
}

function setReference(move: Move, initiator: Initiator): void {
  const { child, link, from, to } = move;
  if (to && from === to && wasDisplaced(child, link, to)) {
    setReference({ ...move, from: null }, initiator);
    return;
  }
  if (from === to && (to || keyIn(link.childKeys, child.values) === undefined)) {
    settleReference(child, link);
    if (child.suspect) for (const key of link.childKeys) child.force(key);
    // An unset key would get the database's default, which the program has just declined.
    if (!to) for (const key of clearedKeys(link)) if (child.values[key.slot] === undefined) child.write(key, null);
    return;
  }
  if (to) checkAlive(child, move.via as RelationshipAttribute);
  announceMove(move, initiator);
  applyMove(move);
}

function setInverse(
  owner: InstanceState,
  view: RelationshipAttribute,
  child: InstanceState | null,
  initiator: Initiator,
): void {
  const link = view.join as Link;
  const arriving = child && !belongsTo(child, link, owner);
  const move: Move | undefined = arriving
    ? { child, link, from: parentOf(child, link), to: owner, via: view, owner }
    : undefined;
  if (child) checkAlive(owner, view);
  stamp(view, child ? [child] : [], () => {
    for (const displacement of displacements(owner, view, child ?? undefined)) announceMove(displacement, initiator);
    if (move) announceMove(move, initiator);
  });
  const members = vacate(owner, view, child ?? undefined);
  if (child) members.include(child, true, 'change');
  if (move) applyMove(move);
}

/** `a.artist = b.artist` needs no load: it copies the key. */
function assignPlaceholder(
  state: InstanceState,
  relationship: RelationshipAttribute,
  source: InstanceState,
  from: RelationshipAttribute,
): void {
  const [link, sourceLink] = [relationship.join, from.join];
  const copies =
    relationship.role === 'reference' &&
    from.role === 'reference' &&
    from.target.isA(relationship.target) &&
    link.kind === 'link' &&
    sourceLink.kind === 'link' &&
    link.parentKeys.every((key, index) => key === sourceLink.parentKeys[index]);
  if (!copies)
    throw new NotLoadedError(`${from.label} is not loaded. Await it before assigning it to ${relationship.label}.`);
  checkTenant(state, source);
  const known = parentOf(source, sourceLink);
  if (known !== undefined && !known?.concealed) setToOne(state, relationship, known?.entity ?? null);
  else {
    const values = sourceLink.childKeys.map(({ slot }) => source.values[slot]);
    const before = link.childKeys.map(({ slot }) => state.values[slot]);
    for (const [index, key] of link.childKeys.entries()) setColumn(state, key, values[index]);
    for (const [index, key] of link.childKeys.entries()) noteRepointed(state, link, key, before[index]);
  }
}
