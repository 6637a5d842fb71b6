import assert from 'node:assert/strict';
import { inspect, StaleDataError, select, UniqueViolationError } from '@athanor/orm';
import { type Checks, undone, type Workbench } from '../orm/harness.js';
import { Item, Receipt } from './model.js';

/** The steps at which the persister of `Receipt` is to fail. */
export type Faults = { [Step in 'validate' | 'insert' | 'prepare']?: () => never };

interface Context extends Workbench {
  readonly faults: Faults;
  /** The committed items, in key order. */
  stored(): Promise<Item[]>;
  names(): Promise<string>;
}

/** Commits items through the check's session, which goes on holding them. */
async function save({ session }: Context, ...names: string[]): Promise<[Item, Item]> {
  const items = names.map((name) => session.add(new Item({ name })));
  await session.commit();
  return items as [Item, Item];
}

function failingAt(step: keyof Faults): (context: Context) => Promise<void> {
  return async (context) => {
    const { db, session, faults, names } = context;
    const [a, b] = await save(context, 'a', 'b');
    a.name = 'changed';
    session.delete(b);
    session.add(new Item({ name: 'c' }));
    await session.flush();
    session.addAll([new Item({ name: 'd' }), new Receipt({ id: 1 })]);
    faults[step] = () => assert.fail('refused');
    await assert.rejects(session.commit(), /refused/);
    await session.rollback();
    assert.deepEqual([await names(), (await db.execute(select().from(Receipt))).length], ['a b', 0]);
    await save(context, 'e');
    assert.equal(await names(), 'a b e');
  };
}

export const persisterChecks: Checks<Context> = {
  async 'generates keys in the order added, and leaves its objects clean and persistent'(context) {
    const { session, stored } = context;
    const items = ['a', 'b', 'c'].map((name) => session.add(new Item({ name })));
    assert.equal((await session.plan()).inserts.length, 3);
    await session.commit();
    assert.deepEqual(
      (await stored()).map(({ id, name }) => [id, name]),
      items.map(({ id, name }) => [id, name]),
    );
    assert.deepEqual([inspect(items[0]!).status, session.dirty.size, session.new.size], ['persistent', 0, 0]);
  },

  async 'stores each type of value exactly'({ session, stored }) {
    const values = {
      id: 5,
      name: 'Zoë "\\\n🎷',
      price: '12345678.90',
      serial: 2n ** 62n + 1n,
      soldAt: new Date('2024-02-29T23:59:59.123Z'),
      details: { list: [1, null, 'two'] },
      picture: new Uint8Array([0, 255, 10]),
    };
    session.add(new Item(values));
    await session.commit();
    assert.deepEqual(await stored(), [{ ...values, version: 1 }]);
  },

  async 'updates what changed, keeps the rest, and advances the version'(context) {
    const [a] = await save(context, 'a', 'b');
    a.price = '1.50';
    await context.session.commit();
    const rows = (await context.stored()).map(({ name, price, version }) => [name, price, version]);
    assert.deepEqual(rows, [
      ['a', '1.50', 2],
      ['b', null, 1],
    ]);
  },

  async 'moves an object whose key changes'(context) {
    const [a] = await save(context, 'a');
    a.id = 900;
    await context.session.commit();
    assert.deepEqual(
      (await context.stored()).map(({ id, name }) => [id, name]),
      [[900, 'a']],
    );
  },

  async 'deletes, and lets a new object take the key'(context) {
    const { session, names } = context;
    const [a, b] = await save(context, 'a', 'b', 'c');
    session.delete(a);
    session.delete(b);
    session.add(new Item({ id: a.id, name: 'again' }));
    await session.commit();
    assert.deepEqual([await names(), inspect(a).wasDeleted], ['again c', true]);
  },

  async 'builds on its own earlier flushes'({ session, names }) {
    const [a, b] = [session.add(new Item({ name: 'a' })), session.add(new Item({ name: 'b' }))];
    await session.flush();
    a.name = 'changed';
    session.delete(b);
    await session.commit();
    assert.equal(await names(), 'changed');
  },

  async 'commits together with SQL rows'({ db, session, names }) {
    session.addAll([new Receipt({ id: 1 }), new Item({ name: 'a' })]);
    await session.commit();
    assert.deepEqual([await names(), (await db.execute(select().from(Receipt))).length], ['a', 1]);
  },

  async 'keeps nothing of a transaction that is rolled back or closed'(context) {
    const { session, names } = context;
    const [a, b] = await save(context, 'a', 'b');
    for (const end of ['rollback', 'close'] as const) {
      a.name = 'changed';
      session.delete(b);
      const added = session.add(new Item({ name: 'c' }));
      await session.flush();
      await session[end]();
      assert.deepEqual([await names(), a.name, added.id], ['a b', 'a', undefined]);
    }
  },

  'keeps nothing when another persister refuses a flush': failingAt('validate'),
  'keeps nothing when a later write fails': failingAt('insert'),
  'keeps nothing when another persister fails to prepare': failingAt('prepare'),

  async 'undoes a savepoint and keeps the rest'(context) {
    const { session, names } = context;
    const [a, b] = await save(context, 'a', 'b');
    a.name = 'outer';
    await session.savepoint(async () => {
      session.add(new Item({ name: 'kept' }));
      await undone(session, async () => {
        a.name = 'inner';
        session.delete(b);
        await session.savepoint(() => session.add(new Item({ name: 'released' })));
      });
    });
    await session.commit();
    assert.equal(await names(), 'outer b kept');
  },

  async 'undoes a savepoint in which it first wrote'({ session, names }) {
    await undone(session, async () => {
      await session.savepoint(() => session.add(new Item({ name: 'undone' })));
    });
    session.add(new Item({ name: 'kept' }));
    await session.commit();
    assert.equal(await names(), 'kept');
  },

  async 'refuses a key that is taken'(context) {
    const { db, names } = context;
    const [{ id }] = await save(context, 'a');
    await assert.rejects(
      db.transaction((other) => other.add(new Item({ id, name: 'b' }))),
      UniqueViolationError,
    );
    assert.equal(await names(), 'a');
  },

  async 'refuses to write over another version'(context) {
    const { session, names } = context;
    const [a] = await save(context, 'a');
    Object.assign(a, { version: 7, name: 'lost update' });
    await assert.rejects(session.commit(), StaleDataError);
    assert.equal(await names(), 'a');
  },
};
