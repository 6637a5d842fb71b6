import { connect, sql } from '@athanor/orm';
import { dialectChecks, runDialectCheck } from '@athanor/testkit';
import { entities, play, scenarios } from '../../../packages/orm/test/support/scenarios.js';

async function playOn(db, steps) {
  const sessions = [];
  const session = () => sessions[sessions.push(db.session()) - 1];
  try {
    await play({ db, session }, steps);
  } finally {
    for (const each of sessions) await each.close();
    const unchecked =
      db.engine.dialect.name === 'sqlite'
        ? sql`pragma defer_foreign_keys = on`
        : sql`set local session_replication_role = replica`;
    await db.engine.transaction(async (transaction) => {
      await transaction.execute(unchecked);
      for (const table of db.tables) await transaction.execute(sql`delete from ${table}`);
    });
  }
}

export async function openWith(dialect) {
  const db = connect({ dialect, entities });
  await db.createAll();
  return db;
}

/** What every driver must pass, on a database from `openWith`. A case that resolves to false does not apply. */
export const cases = [
  ...Object.values(dialectChecks)
    .flat()
    .map((check) => ({ name: check.name, run: (db) => runDialectCheck(db.engine, check) })),
  ...scenarios.map(({ id, steps }) => ({
    name: `reaches the stored rows of scenario ${id}`,
    run: (db) => playOn(db, steps),
  })),
];
