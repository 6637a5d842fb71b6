import { entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';

export class Account extends entity('account', {
  id: integer().primaryKey(),
  balance: integer(),
  entries: () => oneToMany(Entry, { backref: 'account', cascade: 'all' }),
}) {}

export class Entry extends entity('entry', {
  id: integer().primaryKey().generated(),
  accountId: integer().references(() => Account.c.id),
  amount: integer(),
  note: varchar(200).nullable(),
  account: () => manyToOne(Account, { backref: 'entries' }),
}) {}
