import type { RelationshipAttribute } from '../model/attributes.js';
import { evaluate } from '../sql/evaluate.js';
import type { InstanceState } from '../state/instance-state.js';

/** Whether an object fits a relationship's class and `where`, or undefined if only the database can tell. */
export function accepts(
  view: RelationshipAttribute,
  member: Pick<InstanceState, 'mapper' | 'hasRow' | 'values'>,
  values: readonly unknown[] = member.values,
): boolean | undefined {
  if (!member.mapper.isA(view.target)) return false;
  if (!view.filter) return true;
  const verdict = evaluate(view.filter.condition, member, { values, text: 'binary' });
  return verdict === undefined ? undefined : verdict === true;
}

/** Whether a view of the owner gains or loses the member when the two are joined or parted. */
export function follows(
  owner: InstanceState,
  view: RelationshipAttribute,
  member: InstanceState,
  present: boolean,
): boolean {
  if (!owner.mapper.isA(view.owner)) return false;
  return accepts(view, member) === true || (!present && owner.collectionOf(view)?.has(member) === true);
}
