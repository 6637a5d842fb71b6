import { keyIn } from '../model/identity-key.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from './instance-state.js';

/** The parent that foreign-key values name: null for none, and undefined if the session does not hold it. */
export function findParent(
  child: InstanceState,
  link: Link,
  values: readonly unknown[],
): InstanceState | null | undefined {
  const key = keyIn(link.childKeys, values);
  if (key === undefined) return null;
  if (link.byPrimaryKey) return child.tracker?.find(link.parent, key);
  for (const candidate of child.tracker?.statesOf(link.parent) ?? []) {
    if (keyIn(link.parentKeys, candidate.values) === key) return candidate;
  }
  return undefined;
}

/** The parent that a child holds. One that has left the child's session gives way to that session's object for its row. */
export function heldParent(child: InstanceState, link: Link): InstanceState | null | undefined {
  const parent = child.parentIn(link);
  return !parent || parent.tracker === child.tracker ? parent : (child.tracker?.twinOf(parent) ?? parent);
}

/** A child's parent as it stands now, changes that are not yet flushed included. */
export function parentOf(child: InstanceState, link: Link): InstanceState | null | undefined {
  const parent = heldParent(child, link);
  if (parent) return parent;
  // A reference loads as null where criteria hide its target, which the session may have met since.
  const found = findParent(child, link, child.values);
  return found === undefined ? parent : found;
}

/** Whether that is the child's parent. It works outside a session too. */
export function belongsTo(child: InstanceState, link: Link, parent: InstanceState): boolean {
  const known = heldParent(child, link);
  return known ? known === parent : hasKeyOf(child, link, parent);
}

/** Whether a child's foreign key names the parent's row, whatever object it holds. */
export function hasKeyOf(child: InstanceState, link: Link, parent: InstanceState): boolean {
  const key = keyIn(link.childKeys, child.values);
  return key !== undefined && key === keyIn(link.parentKeys, parent.stored ?? parent.values);
}
