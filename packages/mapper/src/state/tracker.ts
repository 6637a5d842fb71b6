import type { RelationshipAttribute } from '../model/attributes.js';
import type { IdentityKey } from '../model/identity-key.js';
import type { Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import type { InstanceState } from './instance-state.js';
import type { Members } from './members.js';

/** What an object needs from the session that holds it. */
export interface Tracker {
  readonly session: object;
  readonly tenant: string | undefined;
  /** Whether its transaction has sent a write. */
  readonly hasWritten: boolean;
  /** Whether a collection was read in this transaction, and from where the session reads now. */
  isConfirmed(members: Members): boolean;
  /** The object is about to get a change that a flush must look at. `values` are its frozen values, if the caller has them. */
  willChange(state: InstanceState, values?: readonly unknown[]): void;
  /** The object is about to change in a way that only a rollback must know of. */
  remember(state: InstanceState): void;
  rememberMembers(members: Members): void;
  /** The time of a load, on a clock that a rollback reads. */
  tick(): number;
  /** The program was handed a value that it can edit unseen. */
  watch(state: InstanceState): void;
  /** A persistent object by key, or a pending one that brought its key. */
  find(mapper: Mapper, key: IdentityKey): InstanceState | undefined;
  /** Its own object for the row of one from outside. */
  twinOf(state: InstanceState): InstanceState | undefined;
  /** The next flush may find an orphan. */
  noteOrphan(): void;
  /** A child has been given the key of a parent that the session does not hold. */
  noteStray(child: InstanceState, link: Link): void;
  /** Those children that name this parent. */
  straysOf(parent: InstanceState, link: Link): readonly InstanceState[];
  /** A column of one of a persistent object's foreign keys has a new value. */
  noteForeignKey(child: InstanceState): void;
  /** The persistent objects that belong to a parent now. It takes time in proportion to them, not to the session. */
  childrenOf(parent: InstanceState, link: Link): InstanceState[];
  /** An object has got a collection that it did not have. */
  noteLoaded(state: InstanceState): void;
  /** A many-to-many collection has got a member. */
  noteHeld(members: Members, member: InstanceState): void;
  /** The loaded many-to-many collections of a relationship that have a member. */
  holdersOf(member: InstanceState, view: RelationshipAttribute): Members[];
  /** The persistent objects of a class. */
  statesOf(mapper: Mapper): Iterable<InstanceState>;
  /** Throws if the object cannot join the session. */
  checkAdmits(state: InstanceState): void;
  /** Takes in an object that was attached to one of the session's. */
  cascade(state: InstanceState): void;
  load(state: InstanceState, relationship: RelationshipAttribute): Promise<void>;
  query(state: InstanceState, relationship: RelationshipAttribute): unknown;
}
