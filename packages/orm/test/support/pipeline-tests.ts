import {
  ConnectionError,
  DatabaseError,
  inspect,
  listen,
  StaleDataError,
  StatementTimeoutError,
  sql,
} from '@athanor/orm';
import { startFaultProxy } from '@athanor/test-databases';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { checkout, Note, Order, openOrders, PAGE, Payment, Product, resetOrders } from './orders.js';

const REQUESTS = {
  checkout: (db) => db.transaction(checkout),
  page: (db, id) => db.session().query(Order).where(Order.c.id.eq(id)).with(PAGE).one(),
  plainPage: (db, id) => db.session().query(Order).where(Order.c.id.eq(id)).with(PAGE).plain().one(),
  edit: (db, id) =>
    db.transaction(async (session) => {
      (await session.get(Order, id)).status += '!';
    }),
  remove: (db, id) => db.transaction(async (session) => session.delete(await session.get(Order, id))),
};

async function throughProxy(scratch, dialectFor) {
  const proxy = await startFaultProxy(scratch.url);
  onTestFinished(() => proxy.close());
  return { proxy, db: openOrders({ dialect: dialectFor(proxy.url) }) };
}

const WAITS = {
  postgres: { checkout: 4, page: 2, plainPage: 2, edit: 3, remove: 4 },
  mariadb: { checkout: 8, page: 4, plainPage: 4, edit: 4, remove: 10 },
  mysql: { checkout: 8, page: 4, plainPage: 4, edit: 4, remove: 10 },
};

export function testWaits(scratch, dialectFor) {
  it('are as few as the manual says', async () => {
    await resetOrders(scratch.url);
    const { proxy, db } = await throughProxy(scratch, dialectFor);
    const fewest = {};
    // The first rounds prepare statements, and any round may follow a ping.
    for (let round = 0; round < 5; round++) {
      for (const [name, request] of Object.entries(REQUESTS)) {
        const waits = await proxy.roundTrips(() => request(db, round + 1));
        fewest[name] = Math.min(fewest[name] ?? waits, waits);
      }
    }
    expect(fewest).toEqual(WAITS[scratch.database]);
  });
}

/**
 * For a driver of PostgreSQL that pipelines. `dialectFor` takes a URL and time limits. `beginsAgain` says that a pooled
 * connection that turns out dead is replaced.
 */
export function testPipelines(scratch, dialectFor, { beginsAgain }) {
  const open = (options = {}) => openOrders({ dialect: dialectFor(scratch.url, options) });
  beforeEach(() => resetOrders(scratch.url));

  const TABLES = ['product', 'shop_order', 'line', 'payment', 'note'];
  const stored = () => Promise.all(TABLES.map((table) => scratch.sql(`select * from ${table} order by id`)));
  const failOn = (table, action) =>
    scratch.sql(`create or replace function refuse() returns trigger language plpgsql as $$ begin raise '%', tg_table_name; end $$;
        create trigger refuse before ${action} on ${table} execute function refuse()`);

  async function expectUntouched(db, before) {
    expect(await stored()).toEqual(before);
    expect(db.engine.connections).toEqual({ inUse: 0, waiting: 0 });
    expect(await db.transaction((session) => session.query(Order).count())).toBe(1);
  }

  it('sends the statements that would be sent one by one, in their order', async () => {
    const sentBy = async (options) => {
      await resetOrders(scratch.url);
      const db = open(options);
      const sent = [];
      listen(db.engine, 'statement', ({ sql, params }) => sent.push([sql, params]));
      for (const id of [1, 2, 3]) for (const request of Object.values(REQUESTS)) await request(db, id);
      await db.close();
      return [sent, await stored()];
    };
    expect(await sentBy({})).toEqual(await sentBy({ statementTimeout: 60_000 }));
  });

  it.each([
    ['checkout', 'product', 'update'],
    ...TABLES.slice(1).flatMap((table) => [
      ['checkout', table, 'insert'],
      ['remove', table, 'delete'],
    ]),
  ])('of a %s stores nothing, and reports the first error, when %s refuses its %s', async (name, table, action) => {
    const [db, before] = [open(), await stored()];
    const ends = [];
    listen(db.engine, 'transactionEnd', ({ outcome }) => ends.push(outcome));
    await failOn(table, action);
    const error = await REQUESTS[name](db, 1).catch((thrown) => thrown);
    expect([error.constructor, error.message, ends]).toEqual([
      DatabaseError,
      expect.stringContaining(table),
      ['rolledBack'],
    ]);
    await expectUntouched(db, before);
  });

  const CUTS = [
    ['checkout', 'update "product"'],
    ...TABLES.slice(1).flatMap((table) => [
      ['checkout', `insert into "${table}"`],
      ['remove', `delete from "${table}"`],
    ]),
    ...TABLES.slice(2).map((table) => ['remove', `from "${table}"`]),
  ];
  it.each(CUTS.flatMap((cut) => ['request', 'answer'].map((when) => [...cut, when])))(
    'of a %s stores nothing when the connection is cut at %s, on its %s',
    async (name, text, when) => {
      const [{ proxy, db }, before] = [await throughProxy(scratch, dialectFor), await stored()];
      proxy.cutAt(text, when);
      await expect(REQUESTS[name](db, 1)).rejects.toThrow(ConnectionError);
      await expectUntouched(db, before);
    },
  );

  it.each(['request', 'answer'])('that loses BEGIN on its %s stores all or nothing', async (when) => {
    const [{ proxy, db }, before] = [await throughProxy(scratch, dialectFor), await stored()];
    await db.engine.ready();
    proxy.cutAt('begin', when);
    let calls = 0;
    const request = db.transaction((session) => calls++ || checkout(session));
    if (!beginsAgain) {
      await expect(request).rejects.toThrow(ConnectionError);
      return expectUntouched(db, before);
    }
    await request;
    expect([calls, await scratch.sql('select distinct stock from product')]).toEqual([1, [[9]]]);
  });

  it('sends no write, and no raw SQL, behind a BEGIN that fails', async () => {
    const failing = (url) => {
      const dialect = dialectFor(url);
      return { ...dialect, syntax: { ...dialect.syntax, begin: () => ['begin nonsense'] } };
    };
    const [db, before] = [openOrders({ dialect: failing(scratch.url) }), await stored()];
    await scratch.sql(`create or replace function wipe() returns int language sql as 'delete from note returning 1'`);
    const firstSteps = [
      checkout,
      (session) => session.add(new Note({ orderId: 1, body: 'x' })),
      (session) => session.execute(sql`select wipe()`),
      (session) => session.query(Order).where(sql`wipe() = 1`).all(),
      (session) => session.savepoint(() => {}),
      () => {},
    ];
    for (const step of firstSteps) await expect(db.transaction(step)).rejects.toThrow(/nonsense/);
    expect([await stored(), db.engine.connections.inUse]).toEqual([before, 0]);
  });

  it('does not commit after a swallowed error of the read that went with BEGIN', async () => {
    const db = open();
    const swallowing = async (session) => {
      await session
        .query(Product)
        .all()
        .catch(() => {});
      await session.query(Product).all();
    };
    await scratch.sql('alter table product rename column stock to held');
    await expect(db.transaction(swallowing)).rejects.toMatchObject({ code: 'TRANSACTION_ABORTED' });
  });

  it('reports a row that someone else has deleted, and not an error behind it', async () => {
    const db = open();
    await scratch.sql(`insert into shop_order values (2, 'new', 1)`);
    await failOn('note', 'insert');
    let note;
    const request = async (session) => {
      (await session.get(Order, 2)).status = 'paid';
      note = session.add(new Note({ orderId: 1, body: 'x' }));
      await scratch.sql('delete from shop_order where id = 2');
    };
    await expect(db.transaction(request)).rejects.toThrow(StaleDataError);
    expect([note.id, inspect(note).status]).toEqual([undefined, 'transient']);
  });

  it('that fails in a savepoint is undone alone', async () => {
    const db = open();
    await failOn('payment', 'insert');
    await db.transaction(async (session) => {
      await expect(session.savepoint(() => checkout(session))).rejects.toThrow(/payment/);
      session.add(new Note({ orderId: 1, body: 'kept' }));
    });
    expect(await scratch.sql('select body from note order by id')).toEqual([['gift'], ['kept']]);
    expect(await scratch.sql('select distinct stock from product')).toEqual([[10]]);
  });

  it('of loads reports the error of the one that failed', async () => {
    const db = open();
    await scratch.sql('alter table payment rename column amount to paid');
    await expect(REQUESTS.page(db, 1)).rejects.toThrow(/amount/);
    await expect(db.transaction((session) => session.query(Order).with(PAGE).all())).rejects.toThrow(/amount/);
    expect(db.engine.connections.inUse).toBe(0);
  });

  it('is not formed where a statement may have to be stopped', async () => {
    const [holder, before] = [open().session(), await stored()];
    await holder.get(Payment, 1, { forUpdate: true });
    const db = open({ statementTimeout: 1000 });
    await expect(REQUESTS.remove(db, 1)).rejects.toThrow(StatementTimeoutError);
    await holder.close();
    await expectUntouched(db, before);
  });
}
