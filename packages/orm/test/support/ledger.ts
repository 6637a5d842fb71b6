import { entity, integer, manyToOne, oneToMany, subentity, varchar } from '@athanor/orm';

/** Branches with accounts, some of which are in two tables. */
export function ledger(versioned: boolean) {
  const prefix = versioned ? 'versioned' : 'plain';
  class Branch extends entity(`${prefix}_branch`, {
    id: integer().primaryKey(),
    accounts: () => oneToMany(Account, { backref: 'branch' }),
  }) {}
  class Account extends entity(
    `${prefix}_account`,
    {
      id: integer().primaryKey(),
      kind: varchar(10).discriminator(),
      balance: integer().default(0),
      reserve: integer().default(0).deferred(),
      ...(versioned && { version: integer().version() }),
      branchId: integer()
        .nullable()
        .references(() => Branch.c.id, { onDelete: 'cascade' }),
      branch: () => manyToOne(Branch, { backref: 'accounts' }).nullable(),
    },
    { identity: 'account' },
  ) {}
  class Savings extends subentity(
    Account,
    { bonus: integer().default(0) },
    { table: `${prefix}_savings`, identity: 'savings' },
  ) {}

  /** Branches 1 and 2, and in the first of them accounts from 1 on. The odd ones are savings. */
  const seed = (db, count) =>
    db.transaction((session) => {
      const accounts = Array.from(
        { length: count },
        (_, index) => new (index % 2 ? Account : Savings)({ id: index + 1 }),
      );
      session.addAll([new Branch({ id: 1, accounts }), new Branch({ id: 2 })]);
    });
  return { Branch, Account, Savings, entities: [Branch, Savings], seed };
}

export const keysOf = (objects) => [...objects].map(({ id }) => id);
