// Run as a process of its own, which kills itself after the writes to one table and before those to the other.
import { writeSync } from 'node:fs';
import { mysqlPlugin } from '@athanor/mysql';
import { connect, listen } from '@athanor/orm';
import { postgresPlugin } from '@athanor/postgres';
import { sqlitePlugin } from '@athanor/sqlite';
import { Account, Entry } from './model.js';

const plugins = [sqlitePlugin(), postgresPlugin(), mysqlPlugin()];
const db = connect({ url: process.argv[2], plugins, entities: [Account, Entry] });
const verbs = new Set();
listen(db, 'statement', ({ sql }) => {
  const verb = /^(insert|update)/.exec(sql)?.[0];
  if (!verb || verbs.add(verb).size < 2) return;
  writeSync(1, 'half-way');
  process.kill(process.pid, 'SIGKILL');
});
await db.transaction(async (session) => {
  for (const account of await session.query(Account).all()) {
    account.balance = 0;
    session.add(new Entry({ account, amount: 100 }));
  }
});
