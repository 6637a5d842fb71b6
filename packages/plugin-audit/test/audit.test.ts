import {
  bigint,
  blob,
  connect,
  customType,
  decimal,
  entity,
  integer,
  json,
  listen,
  manyToMany,
  oneToMany,
  select,
  subentity,
  table,
  timestamp,
  varchar,
} from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { softDelete } from '@athanor/plugin-soft-delete';
import { expect, it } from 'vitest';
import { dialectFor, suite } from '../../orm/test/support/suite.js';

class User extends entity(
  'user',
  {
    id: integer().primaryKey().generated(),
    kind: varchar(9).discriminator(),
    name: varchar(20).named('full_name'),
    password: varchar(20).nullable().hidden(),
    posts: () => oneToMany(Post, { cascade: 'all', deleteOrphan: true }),
    tokens: () => manyToMany(Token, { through: userToken }),
  },
  { identity: 'user' },
) {}
class Admin extends subentity(User, { level: integer() }, { identity: 'admin', table: 'admin' }) {}
class Post extends entity('post', {
  id: integer().primaryKey(),
  userId: integer().references(() => User.c.id),
  deletedAt: timestamp().nullable(),
}) {}
class Token extends entity('token', { secret: varchar(20).primaryKey().hidden() }) {}
const userToken = table('user_token', {
  userId: integer()
    .primaryKey()
    .references(() => User.c.id),
  secret: varchar(20)
    .primaryKey()
    .references(() => Token.c.secret),
});
class Sample extends entity('sample', {
  id: bigint().primaryKey(),
  price: decimal(6, 2).nullable(),
  at: timestamp().nullable(),
  data: json().nullable(),
  bytes: blob().nullable(),
  url: customType({ encode: String, decode: (text) => new URL(text) }).nullable(),
}) {}

const trail = audit({ actor: () => 'ann' });

suite(
  'audit',
  [User, Admin, Sample],
  (t) => {
    const rows = async () => [...(await t.db.execute(select().from(trail.table).orderBy(trail.table.c.id)))];
    const brief = async () =>
      (await rows()).map(({ action, tableName, reason }) => `${action} ${tableName}: ${reason}`);

    it('records inserts with their generated keys, updates and deletes, by flush', async () => {
      const session = t.session();
      const user = session.add(new Admin({ name: 'Bo', level: 1 }));
      await session.flush();
      Object.assign(user, { name: 'Bob', level: 2 });
      await session.flush();
      session.delete(user);
      await session.commit();
      const history = await rows();
      expect(history).toMatchObject(
        ['insert', 'update', 'delete'].map((action) => ({
          action,
          tableName: 'user',
          rowKey: `[${user.id}]`,
          actor: 'ann',
          tenant: null,
        })),
      );
      expect(history.map(({ changes }) => changes)).toEqual([
        {
          id: { to: user.id },
          kind: { to: 'admin' },
          full_name: { to: 'Bo' },
          password: { hidden: true },
          'admin.level': { to: 1 },
        },
        { full_name: { from: 'Bo', to: 'Bob' }, 'admin.level': { from: 1, to: 2 } },
        {
          id: { from: user.id },
          kind: { from: 'admin' },
          full_name: { from: 'Bob' },
          password: { hidden: true },
          'admin.level': { from: 2 },
        },
      ]);
      expect(new Set(history.map(({ flushId }) => flushId)).size).toBe(3);
    });

    it('records orphans, cascades and links, each with its reason', async () => {
      const user = new User({
        name: 'Bo',
        posts: [new Post({ id: 1 }), new Post({ id: 2 })],
        tokens: [new Token({ secret: 's' })],
      });
      await t.save(user);
      const session = t.session();
      const loaded = await session.get(User, user.id);
      (await loaded.posts).pop();
      await session.flush();
      session.delete(loaded);
      await session.commit();
      expect((await brief()).slice(4)).toEqual([
        'link user_token: added to User.tokens',
        'delete post: orphaned from User.posts',
        'delete user: deleted by session.delete()',
        'delete post: cascaded from User.posts',
        'unlink user_token: follows the delete of one end',
      ]);
    });

    it('never stores a hidden value, as a change, a key or a reference to it', async () => {
      const session = t.session();
      const token = new Token({ secret: 'hush-1' });
      const user = session.add(new User({ name: 'Bo', password: 'hush-2', tokens: [token] }));
      await session.flush();
      user.password = 'hush-3';
      await session.flush();
      session.delete(token);
      session.delete(user);
      await session.commit();
      expect((await rows()).find(({ action }) => action === 'update').changes).toEqual({ password: { hidden: true } });
      expect(JSON.stringify(await t.sql('select row_key, changes, reason from audit_log'))).not.toContain('hush');
    });

    it('keeps its stored format', async () => {
      const deepest = JSON.parse(`${'['.repeat(31)}${']'.repeat(31)}`);
      await t.save(
        new Sample({
          id: 2n ** 60n,
          price: '1.50',
          at: new Date(1500),
          data: deepest,
          bytes: new Uint8Array([255]),
          url: new URL('x:y'),
        }),
      );
      const [[action, name, key, changes]] = await t.sql(
        'select action, table_name, row_key, changes, id, flush_id, recorded_at, actor, tenant, reason from audit_log',
      );
      expect([action, name, key]).toEqual(['insert', 'sample', '["1152921504606846976"]']);
      expect(typeof changes === 'string' ? JSON.parse(changes) : changes).toEqual({
        id: { to: '1152921504606846976' },
        price: { to: '1.50' },
        at: { to: '1970-01-01T00:00:01.500Z' },
        data: { to: JSON.stringify(deepest) },
        bytes: { to: '/w==' },
        url: { to: 'x:y' },
      });
    });

    it('records nothing for a plan, a rollback or an undone savepoint', async () => {
      const session = t.session();
      session.add(new Sample({ id: 1n }));
      await session.flush();
      expect((await session.execute(select().from(trail.table))).length).toBe(1);
      await session.rollback();
      session.add(new Sample({ id: 2n }));
      await session.plan();
      await expect(
        session.savepoint(() => session.add(new Sample({ id: 3n })) && session.flush().then(() => expect.fail('undo'))),
      ).rejects.toThrow('undo');
      await session.commit();
      expect((await rows()).map(({ rowKey }) => rowKey)).toEqual(['["2"]']);
    });

    it("records what listeners add, an unmapped subclass's objects, and thousands of rows", async () => {
      class Special extends Sample {}
      const session = t.session();
      listen(session, 'afterFlush', () => session.add(new Special({ id: -1n })), { once: true });
      session.addAll(Array.from({ length: 8000 }, (_, id) => new Sample({ id: BigInt(id) })));
      await session.commit();
      expect((await rows()).length).toBe(8001);
    });

    it('fails the transaction when the history cannot be written', async () => {
      await using db = connect({
        dialect: dialectFor(t.scratch),
        entities: [Sample],
        plugins: [audit({ table: 'absent' })],
      });
      await expect(db.transaction((session) => session.add(new Sample({ id: 1n })))).rejects.toThrow(/absent/);
      expect(await t.sql('select id from sample')).toEqual([]);
    });

    it('records the delete of a row before the insert that takes its key', async () => {
      await t.save(new Sample({ id: 1n }));
      await t.db.transaction(async (session) => {
        session.delete(await session.get(Sample, 1n));
        session.add(new Sample({ id: 1n }));
      });
      expect((await rows()).map(({ action }) => action)).toEqual(['insert', 'delete', 'insert']);
    });

    it('records the edits that are saved with a soft delete', async () => {
      const plugins = [audit({ entities: [Post] }), softDelete({ entities: [Post] })];
      await using db = connect({ dialect: dialectFor(t.scratch), entities: [User], plugins });
      const [bo, cy] = [new User({ name: 'Bo', posts: [new Post({ id: 1 })] }), new User({ name: 'Cy' })];
      await db.transaction((session) => session.addAll([bo, cy]));
      await db.transaction(async (session) =>
        session.delete(Object.assign(await session.get(Post, 1), { userId: cy.id })),
      );
      expect((await rows()).at(-1)).toMatchObject({
        action: 'delete',
        changes: { userId: { from: bo.id, to: cy.id } },
      });
    });

    it('records only the listed classes, with the tenant, and sees soft deletes and restores', async () => {
      const [posts, trash] = [audit({ entities: [Post] }), softDelete({ entities: [Post] })];
      await using db = connect({
        dialect: dialectFor(t.scratch),
        entities: [User],
        plugins: [posts, trash],
        tenants: () => undefined,
      });
      await db.transaction(
        async (session) => {
          const user = session.add(
            new User({ name: 'Bo', posts: [new Post({ id: 1 })], tokens: [new Token({ secret: 's' })] }),
          );
          await session.flush();
          user.posts.clear();
          await trash.restore(session, Post, 1);
        },
        { tenant: 'acme' },
      );
      expect((await rows()).map(({ action, tableName, tenant, actor }) => [action, tableName, tenant, actor])).toEqual(
        ['insert', 'delete', 'update'].map((action) => [action, 'post', 'acme', null]),
      );
    });
  },
  { plugins: [trail], tables: [trail.table] },
);
