import type { Initiator } from '../contracts/events.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { InstanceState } from '../state/instance-state.js';

/** A member joining or leaving one object's relationship. */
export interface MemberChange {
  readonly owner: InstanceState;
  readonly view: RelationshipAttribute;
  readonly member: InstanceState;
  readonly present: boolean;
  readonly initiator: Initiator;
}

/** How a kind of join changes. Neither method touches the container of the change's own view. */
export interface Membership {
  /** Whether the member is joined to the owner, or undefined if only the database knows. */
  holds(owner: InstanceState, view: RelationshipAttribute, member: InstanceState): boolean | undefined;
  /** Fires the events and runs the checks of the other side, which may throw. */
  announce(change: MemberChange): void;
  apply(change: MemberChange): void;
}
