import { type CollectionSpec, entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';

/** New classes for one check. A member has a `name` to be keyed by, and a `position` to be ordered by. */
// The return type is left to inference, since it names the classes declared here.
export function defineModel(spec: CollectionSpec) {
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
