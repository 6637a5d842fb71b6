import { parseArgs } from 'node:util';
import { mysqlPlugin } from '@athanor/mysql';
import { connect } from '@athanor/orm';
import { postgresPlugin } from '@athanor/postgres';
import { sqlitePlugin } from '@athanor/sqlite';
import { Kitchen } from './model.js';
import { tour } from './tour.js';

try {
  const { url } = parseArgs({ options: { url: { type: 'string', default: 'sqlite::memory:' } } }).values;
  await using db = connect({ url, plugins: [sqlitePlugin(), postgresPlugin(), mysqlPlugin()], entities: [Kitchen] });
  await tour(db, console.log);
} catch (error) {
  console.error(`${(error as Error).message}\nUsage: npm run demo [-- --url postgres://… | mysql://… | sqlite:file]`);
  process.exitCode = 1;
}
