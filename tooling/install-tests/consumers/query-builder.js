import { createEngine, insert, select, table, varchar } from '@athanor/core';
import { sqlite } from '@athanor/sqlite';

const record = table('record', { artist: varchar(120), title: varchar(160) });

const db = createEngine({ dialect: sqlite(process.argv[2]) });
await db.createAll([record]);
await db.execute(insert(record).values(['Pastel', 'Blue'].map((title) => ({ artist: 'Nina', title }))));

const rows = await db.execute(select().from(record).orderBy(record.c.title));
console.log(`${rows[0].artist}: ${rows.map(({ title }) => title).join(', ')}`);
await db.close();
