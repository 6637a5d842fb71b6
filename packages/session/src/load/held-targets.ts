import { type InstanceState, keyIn, type Link, parentOf } from '@athanor/mapper/internal';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { isPartial } from './reread.js';

/** Whether the target of an owner's reference must be read, since the session has none that will do. */
export function lacksTarget(unit: UnitOfWork, owner: InstanceState, link: Link, { reload }: LoadContext): boolean {
  const parent = parentOf(owner, link);
  if (!parent) return keyIn(link.childKeys, owner.values) !== undefined;
  if (parent.concealed) return true;
  return parent.status === 'persistent' && (isPartial(parent) || (reload === true && unit.freshness.isStale(parent)));
}
