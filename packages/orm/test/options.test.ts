import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Dispatcher } from '@athanor/events';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { entrySources } from '../../../tooling/scripts/manifests.mjs';
import { optionTakers } from '../../../tooling/scripts/option-takers.mjs';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const entries = entrySources(root).filter(([specifier]) => !/internal$|cli|testkit/.test(specifier));
const api = Object.assign({}, ...(await Promise.all(entries.map(([, file]) => import(`${root}${file}`)))));
const { connect, entity, integer, oneToMany, select, sqlite, table, text } = api;

class Post extends entity('post', { id: integer().primaryKey(), title: text(), notes: () => oneToMany(Note) }) {}
class Note extends entity('note', { id: integer().primaryKey(), postId: integer().references(() => Post.c.id) }) {}
const posts = api.tableOf(Post);
const all = select().from(Post);
const nothing = () => {};

let db;
let session;
let transaction;
beforeAll(async () => {
  const loader = { name: 'filling', afterQuery: ({ fill, owners }) => fill(owners[0], [], TYPO) };
  const plugin = api.definePlugin({ name: 'filling', setup: (registry) => registry.add(api.loaders, loader) });
  db = connect({ dialect: sqlite(':memory:'), entities: [Post], plugins: [plugin] });
  await db.createAll();
  await db.transaction((own) => own.add(new Post({ id: 1, title: '' })));
  session = db.session();
  transaction = await db.engine.transaction((own) => own);
});
afterAll(() => session.close().then(() => db.close()));

const TYPO = { noSuchOption: true };
const migrator = () => api.createMigrator(db, { migrations: {} });

/** What each class's methods are called on. */
const RECEIVERS = {
  Aggregate: () => api.count(),
  Column: () => integer(),
  ConflictBuilder: () => api.insert(Post).onConflict('id'),
  Database: () => db,
  Dispatcher: () => new Dispatcher(),
  Engine: () => db.engine,
  Executor: () => db.engine,
  Expression: () => Post.c.title,
  FilesPlugin: () => api.files({ directory: tmpdir(), entities: [] }),
  Migrator: migrator,
  Query: () => session.query(Post).allRows(),
  QuerySteps: () => session.query(Post),
  Select: () => all,
  Session: () => session,
  Sql: () => api.sql`select 1`,
  Statement: () => all,
  Table: () => posts,
  Transaction: () => transaction,
  WindowFunction: () => api.rowNumber(),
};

/** The arguments that come before the options, by the function's or the method's name. */
const LEADING = {
  addCriterion: () => [Post, Post.c.id.gt(0)],
  associationProxy: () => [Post.c.notes, 'id'],
  batches: () => [all],
  bit: () => [8],
  computed: () => [() => Post.c.id],
  copy: () => ['other'],
  'Engine.createAll': () => [[]],
  'Engine.dropAll': () => [[]],
  createMigrator: () => [db],
  customCollection: () => [Set],
  defineExtensionPoint: () => ['point'],
  deleteRows: () => [posts, [], []],
  diffSchema: () => [db],
  doUpdate: () => [{ title: '' }],
  entity: () => ['other', {}],
  entityVariant: () => [Post, 'Old', 'old'],
  enumOf: () => [['a']],
  execute: () => [all],
  get: () => [Post, 1],
  inputSchema: () => [Post, {}],
  insert: () => [Post, []],
  insertRows: () => [posts, [], [], []],
  keyedMap: () => ['id'],
  listen: () => [db, 'flush', nothing],
  makeTransient: () => [new Post()],
  mapClass: () => [class {}, posts, {}],
  on: () => ['name', nothing],
  onUpdate: () => [1],
  orderedList: () => ['id'],
  recursiveCte: () => ['steps', all, nothing],
  references: () => [nothing],
  reflect: () => ['post'],
  refresh: () => [new Post()],
  run: () => [all],
  sqlObject: () => ['view', 'create view v as select 1'],
  'Engine.stream': () => [all],
  'Executor.stream': () => [all],
  subentity: () => [Post, {}],
  table: () => ['other', { id: integer() }],
  toSQL: () => [db.engine],
  toTsvector: () => [Post.c.title],
  traceEngine: () => [db.engine],
  update: () => [{ title: '' }],
  updateRows: () => [posts, [], [], [], []],
  upsert: () => [Post, []],
  varchar: () => [9],
  sqlite: () => [':memory:'],
  mysql: () => ['mysql://127.0.0.1/unused'],
  postgres: () => ['postgres://127.0.0.1/unused'],
};
for (const name of ['transaction', 'withConnection', 'withSession']) LEADING[name] = () => [nothing];
for (const name of ['contains', 'startsWith', 'endsWith']) LEADING[name] = () => ['a'];
for (const name of ['matches', 'matchRank']) LEADING[name] = () => [Post.c.title, 'a'];
for (const name of [
  'bunSqlite',
  'handleDriver',
  'libsql',
  'mysqlDialect',
  'nodeSqlite',
  'pglite',
  'postgresJs',
  'sqliteDialect',
])
  LEADING[name] = () => [HANDLE];
const HANDLE = new Proxy(nothing, { get: (_, key) => (key === 'then' ? undefined : nothing) });

/** A relationship's options are checked when its class is first used. */
const declaring = (kind) => () => {
  class Owner extends entity('owner', { id: integer().primaryKey(), other: () => api[kind](Post, TYPO) }) {}
  api.register(Owner);
};

/** The calls that have another form. */
const OTHERS = {
  ...Object.fromEntries(['manyToMany', 'manyToOne', 'oneToMany', 'oneToOne'].map((kind) => [kind, declaring(kind)])),
  checkOptions: () => api.checkOptions('mine()', TYPO, ['option']),
  softDelete: () => api.softDelete({ entities: [], ...TYPO }),
  'LoadRequest.fill': () =>
    session
      .query(Post)
      .with({ notes: { $strategy: 'filling' } })
      .all(),
};

/** Interfaces that others implement and Athanor calls, and what takes a driver's own objects. */
const NOT_OURS = /^(BunDatabase|NodeDatabase|PgliteDatabase|SqliteHandle|Reflection)\.|\.withLink$|^describeField$/;

async function call(name) {
  if (OTHERS[name]) return OTHERS[name]();
  const [member, owner] = name.split('.').reverse();
  const result = (owner ? RECEIVERS[owner]() : api)[member](...((LEADING[name] ?? LEADING[member])?.() ?? []), TYPO);
  return result?.next ? result.next() : result;
}

it.each(optionTakers(root).filter((name) => !NOT_OURS.test(name)))(
  '%s refuses an option that it does not know',
  async (name) => {
    await expect(call(name)).rejects.toThrow(/noSuchOption.*The nearest is/);
  },
);

it.each([
  ['uniques', 'unique', () => table('a', { x: integer() }, { uniques: [['x']] })],
  ['uniqe', 'unique', () => table('a', { x: integer() }, { indexes: [{ on: ['x'], uniqe: true }] }).indexes],
  ['ondelete', 'onDelete', () => integer().references(nothing, { ondelete: 'cascade' })],
  ['entitys', 'entities', () => connect({ entitys: [] })],
  ['skiplocked', 'skipLocked', () => session.query(Post).forUpdate({ skiplocked: true })],
])('takes %s for %s', (_, meant, act) => {
  expect(act).toThrow(`The nearest is '${meant}'.`);
});
