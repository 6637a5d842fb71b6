import { connect, sql } from '@athanor/orm';
import { createScratchDatabase } from '@athanor/test-databases';
import { onTestFinished } from 'vitest';
import { dialectFor, recordStatements } from './suite.js';

/** A database of one test's own, made by plain SQL as another program would make it. */
export async function existing(database, entities, statements) {
  const scratch = await createScratchDatabase(database);
  const db = connect({ dialect: dialectFor(scratch), entities });
  const sessions = [];
  onTestFinished(async () => {
    for (const session of sessions) await session.close();
    await db.close();
    await scratch.drop();
  });
  for (const statement of statements) await db.execute(sql.raw(statement));
  return {
    db,
    session: () => sessions[sessions.push(db.session()) - 1],
    /** Each row as text, through the bare driver. */
    rows: async (text) => (await scratch.sql(text)).map((row) => row.map(String).join(' ')),
    statements: (work) => recordStatements(db, work),
  };
}

/** Follows a query's cursors to the end. */
export async function allPages(query, size = 2) {
  const items = [];
  for (let after; after !== null && items.length < 100; ) {
    const page = await query().page({ size, after });
    items.push(...page.items);
    after = page.next;
  }
  return items;
}
