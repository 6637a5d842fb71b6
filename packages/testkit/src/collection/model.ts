import {
  type Attributes,
  type CollectionSpec,
  type Column,
  type EntityClass,
  entity,
  integer,
  manyToOne,
  oneToMany,
  type ToMany,
  type ToOne,
  varchar,
} from '@athanor/orm';

type OwnerFields = { id: Column<number, false>; members: () => ToMany<Member> };
type MemberFields = {
  id: Column<number, true>;
  name: Column<string, false>;
  position: Column<number | null, true>;
  ownerId: Column<number, true>;
  owner: () => ToOne<Owner | null>;
};

export interface Owner extends Attributes<OwnerFields> {}
export interface Member extends Attributes<MemberFields> {}

export type Model = { readonly Owner: EntityClass<OwnerFields>; readonly Member: EntityClass<MemberFields> };

/** New classes for one check. A member has a `name` to be keyed by, and a `position` to be ordered by. */
export function defineModel(spec: CollectionSpec): Model {
  // The checks use only what all kinds have in common, which the list's type includes.
  const collection = spec as 'list';

  class Owner extends entity('tk_owner', {
    id: integer().primaryKey(),
    members: () => oneToMany(Member, { backref: 'owner', cascade: 'all', deleteOrphan: true, collection }),
  }) {}

  class Member extends entity('tk_member', {
    id: integer().primaryKey().generated(),
    name: varchar(20),
    position: integer().nullable(),
    ownerId: integer().references(() => Owner.c.id),
    owner: () => manyToOne(Owner, { backref: 'members' }).nullable(),
  }) {}

  return { Owner, Member };
}
