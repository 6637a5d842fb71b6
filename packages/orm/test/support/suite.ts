import { mysql } from '@athanor/mysql';
import { connect, listen, sql } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, afterEach, beforeAll } from 'vitest';

export const dialectFor = ({ kind, url }) => ({ sqlite, postgres, mysql })[kind](url);

/** Empties tables far faster than dropping and creating them. */
export async function emptyTables(db, kind) {
  const names = db.tables.map(({ name }) => sql.identifier(name));
  const empty = async (executor, before, after) => {
    for (const statement of [...before, ...names.map((name) => sql`delete from ${name}`), ...after])
      await executor.execute(statement);
  };
  if (kind === 'postgres')
    return db.engine.transaction((tx) => empty(tx, [sql`set local session_replication_role = replica`], []));
  const settings = {
    sqlite: [[sql`pragma synchronous = off`, sql`pragma foreign_keys = off`], [sql`pragma foreign_keys = on`]],
    mysql: [[sql`set foreign_key_checks = 0`], [sql`set foreign_key_checks = 1`]],
  };
  return db.engine.withConnection((connection) => empty(connection, ...settings[kind]));
}

/** The statements that `work` sends, unquoted, and without those that begin or end a transaction. */
export async function recordStatements(db, work) {
  const sent = [];
  const stop = listen(db, 'statement', (event) => sent.push(event.sql.replace(/["`]/g, '')));
  try {
    await work();
  } finally {
    stop();
  }
  return sent.filter((text) => !/^(begin|start|commit|rollback|savepoint|release|set )/i.test(text));
}

/**
 * Declares a suite on each database, with tables for `entities` that are empty at the start of every test.
 * Sessions from `t.session()` are closed after the test.
 */
export function suite(title, entities, body, options = {}) {
  const { kinds, ...connectOptions } = options;
  describeDatabases(
    title,
    (scratch) => {
      const open = [];
      const t = {
        kind: scratch.kind,
        database: scratch.database,
        scratch,
        db: undefined,
        /** Plain SQL through the bare driver. */
        sql: (text) => scratch.sql(text),
        session(sessionOptions) {
          open.push(t.db.session(sessionOptions));
          return open.at(-1);
        },
        /** Commits objects through a session that is then closed. */
        save: (...objects) => t.db.transaction((session) => session.addAll(objects)),
        statements: (work) => recordStatements(t.db, work),
        async writes(work) {
          return (await t.statements(work)).filter((text) => !/^select/i.test(text));
        },
      };
      beforeAll(async () => {
        t.db = connect({ dialect: dialectFor(scratch), entities, ...connectOptions });
        await t.db.createAll();
      });
      afterEach(async () => {
        for (const session of open.splice(0)) await session.close();
        await emptyTables(t.db, t.kind);
      });
      afterAll(() => t.db?.close());
      body(t);
    },
    kinds,
  );
}

export const names = (objects) => [...objects].map(({ name }) => name);
