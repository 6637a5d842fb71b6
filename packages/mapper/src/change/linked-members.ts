import type { RelationshipInfo } from '@athanor/collections';
import { columnOf } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { Members, withKeysInFlux } from '../state/members.js';
import { recorder } from '../state/recorder.js';
import { postponeRenumbering } from '../state/renumbering.js';
import { addMember, removeMember } from './collection.js';
import { replaceMembers } from './replace.js';

const infos = new WeakMap<RelationshipAttribute, RelationshipInfo>();

export function relationshipInfo(view: RelationshipAttribute): RelationshipInfo {
  const memberKey = (attribute: unknown): string => {
    if (typeof attribute === 'string') return view.target.attribute(attribute).key;
    const column = columnOf(attribute, `The key of ${view.label}`);
    const found = view.target.attributeFor(column);
    if (!found) throw new MappingError(`${view.label} names ${column.label}, which ${view.target.name} does not map.`);
    return found.key;
  };
  const info = infos.get(view) ?? { name: view.key, label: view.label, options: view.options, memberKey };
  infos.set(view, info);
  return info;
}

/** A collection with what its container calls when the program changes it. One object for both saves memory. */
export class LinkedMembers extends Members {
  get relationship(): RelationshipInfo {
    return relationshipInfo(this.attribute);
  }

  add(member: object): void {
    if (!this.state.constructing) addMember(this.state, this.attribute, member);
  }

  renumberSoon(renumber: () => void): void {
    const { target, collection } = this.attribute;
    const position = target.columnAttribute(collection.position!);
    const { storage, attributeChanged } = target.manager;
    const isObserved = position.events.has('set') || position.filters.length > 0 || storage || attributeChanged;
    const filesByAttributes = target.links.some(({ views }) =>
      views.some((view) => view.collection.needsMembers && !view.collection.position),
    );
    if (isObserved || filesByAttributes || recorder) renumber();
    else postponeRenumbering(this, renumber);
  }

  rekey(change: () => void): void {
    // A member that is moving here leaves any other map over this foreign key, so its new key cannot clash there.
    const { join } = this.attribute;
    withKeysInFlux(
      (members) =>
        members === this || (join.kind === 'link' && members.attribute.join === join && members.state !== this.state),
      change,
    );
  }

  remove(member: object): boolean {
    return removeMember(this.state, this.attribute, member);
  }

  assign(members: readonly object[], operation: 'replace' | 'rearrange'): void {
    if (!this.state.constructing) replaceMembers(this.state, this.attribute, members, operation);
  }
}
