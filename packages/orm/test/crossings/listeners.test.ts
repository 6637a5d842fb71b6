import { entity, integer, listen, manyToOne, mapClass, oneToMany, select, table, unmap, varchar } from '@athanor/orm';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { during } from '../support/during.js';
import { keysOf } from '../support/ledger.js';
import { suite } from '../support/suite.js';

class Order extends entity('orders', {
  id: integer().primaryKey(),
  net: integer().default(0),
  gross: integer().default(0),
  lines: () => oneToMany(Line, { backref: 'order' }),
}) {}
class Line extends entity('line', {
  id: integer().primaryKey(),
  amount: integer().default(0),
  orderId: integer().references(() => Order.c.id),
  order: () => manyToOne(Order, { backref: 'lines' }),
}) {}
const names = table('names', { id: integer().primaryKey(), name: varchar(9) });

suite(
  'listeners',
  [Order],
  (t) => {
    const stops = [];
    const on = (...args) => stops.push(listen(...args));
    beforeEach(() => t.save(new Order({ id: 1, lines: [new Line({ id: 1 })] })));
    afterEach(() => {
      for (const stop of stops.splice(0)) stop();
    });
    const stored = async () => (await t.db.execute(select().from(Order).where(Order.c.id.eq(1))))[0];

    const COMMITS = {
      'db.transaction': () => t.db.transaction((session) => session.add(new Order({ id: 2 }))),
      async 'session.commit'() {
        await using session = t.db.session();
        session.add(new Order({ id: 2 }));
        await session.commit();
      },
    };
    describe.each(Object.keys(COMMITS))('of afterCommit under %s', (way) => {
      it('all run, and have their writes stored unless they throw', async () => {
        on(t.db, 'afterCommit', async ({ session }) => {
          await session.query(Order).allRows().update({ net: 5 });
          throw new Error('The broker is down.');
        });
        on(t.db, 'afterCommit', async ({ session }) => {
          (await session.get(Order, 1)).gross = 7;
        });
        await expect(COMMITS[way]()).rejects.toThrow('The broker is down.');
        expect(await stored()).toMatchObject({ net: 0, gross: 7 });
      });
    });

    it.each([
      ['before', ['order', 'line']],
      ['after', ['line', 'order']],
    ])('of beforeUpdate see what another sets, when they come %s it', async (_, sequence) => {
      on(Order, 'beforeUpdate', ({ entity: order, changes }) => {
        order.gross = 2 * (changes.net?.to ?? 0);
      });
      on(Line, 'beforeUpdate', ({ entity: line }) => {
        line.order.net = line.amount;
      });
      await t.db.transaction(async (session) => {
        const line = await session.get(Line, 1, { with: { order: true } });
        for (const name of sequence)
          Object.assign(...(name === 'line' ? [line, { amount: 5 }] : [line.order, { gross: 1 }]));
      });
      expect(await stored()).toMatchObject({ net: 5, gross: 10 });
    });

    it('learn which savepoints were undone', async () => {
      const session = t.session();
      const [begun, ended] = [[], []];
      on(session, 'savepoint', (event) => begun.push(event));
      on(session, 'savepointEnd', ({ savepoint, undone }) => ended.push([begun.indexOf(savepoint), undone]));
      await session.savepoint(() =>
        expect(session.savepoint(() => Promise.reject(new Error('No.')))).rejects.toThrow('No.'),
      );
      expect(ended).toEqual([
        [1, true],
        [0, false],
      ]);
    });

    it.skipIf(t.kind === 'sqlite')("keep another branch's work when getOrCreate loses a race", async () => {
      const [session, rival] = [t.session(), t.session()];
      rival.add(new Line({ id: 2, orderId: 1 }));
      await rival.flush();
      const order = await session.get(Order, 1, { with: { lines: true } });
      const sent = new Promise((resolve) => during(t.db, /^insert/i, () => resolve(undefined)));
      const otherBranch = sent.then(() => {
        order.net = 5;
        order.lines.add(new Line({ id: 3 }));
        return rival.commit();
      });
      await Promise.all([session.getOrCreate(Line, { id: 2 }, { order }), otherBranch]);
      expect(keysOf(order.lines).filter((id) => id !== 2)).toEqual([1, 3]);
      await session.commit();
      expect([(await stored()).net, await t.session().query(Line).count()]).toEqual([5, 3]);
    });

    it('may be the accessors of a plain class, which its manager wraps', async () => {
      const heard = [];
      class Person {
        #name = 'unnamed';
        id = 1;
        get name() {
          return this.#name;
        }
        set name(name) {
          heard.push(name);
          this.#name = name;
        }
      }
      const before = Object.getOwnPropertyDescriptor(Person.prototype, 'name');
      const installAttribute = ({ prototype }, { key, get, set }) => {
        const own = Object.getOwnPropertyDescriptor(prototype, key);
        function both(value) {
          own?.set.call(this, value);
          set.call(this, value);
        }
        Object.defineProperty(prototype, key, { get, set: both, configurable: true });
      };
      expect(() => mapClass(Person, names)).toThrow(/manager that wraps it/);
      mapClass(Person, names, {}, { instrumentation: { name: 'wrapping', installAttribute } });
      const session = t.session();
      const person = session.add(new Person());
      await session.flush();
      expect(await session.execute(select().from(names))).toEqual([{ id: 1, name: 'unnamed' }]);
      person.name = 'Ada';
      expect([await session.execute(select().from(names)), heard]).toEqual([[{ id: 1, name: 'Ada' }], ['Ada']]);
      await session.rollback();
      await session.close();
      unmap(Person);
      expect(Object.getOwnPropertyDescriptor(Person.prototype, 'name')).toEqual(before);
    });
  },
  { tables: [names] },
);

it('never stringifies an object behind a proxy as empty', () => {
  class User extends entity('app_user', { id: integer().primaryKey() }, { instrumentation: 'prototype' }) {}
  expect(() => JSON.stringify(new Proxy(new User({ id: 1 }), {}))).toThrow(/such as a proxy/);
});
