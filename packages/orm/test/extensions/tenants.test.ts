import { connect, entity, entityVariant, enumOf, integer, prepare, select, sql } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { dialectFor, names } from '../support/suite.js';
import { collect, defineOffice } from './office.js';

const { Folder, Doc, Memo, Report, Tag, docTag, fill } = defineOffice();
const entities = [Folder, Memo, Report];
const byPrefix = (tenant, { name }) => ({ name: `${tenant}_${name}` });

describeDatabases('tenants', (scratch) => {
  describe.each(['schema', 'prefix'])('by %s', (way) => {
    // A MariaDB schema is a database of the whole server, so the names must not clash with another run's.
    const [a, b] = ['a', 'b'].map((letter) => `${letter}${crypto.randomUUID().slice(0, 6)}`);
    const bySchema = way === 'schema';
    let db;
    const inTenant = (tenant, work) => db.transaction(work, { tenant });
    const each = async (work) => {
      // Twice in turn, so that each statement is also served from the cache after the other tenant has used it.
      for (const tenant of [a, b, a, b]) {
        await using session = db.session({ tenant });
        await work(session, (...words) => words.map((word) => `${tenant} ${word}`), tenant);
      }
    };

    beforeAll(async () => {
      const dialect = scratch.kind === 'sqlite' ? sqlite(':memory:') : dialectFor(scratch);
      db = connect({ dialect, entities, ...(!bySchema && { tenants: byPrefix }) });
      for (const name of bySchema ? [a, b].map((tenant) => sql.identifier(tenant)) : []) {
        if (scratch.kind === 'sqlite') await db.execute(sql`attach ':memory:' as ${name}`);
        else await db.execute(sql`create schema ${name}`);
      }
    });
    // There are no tables outside the tenants', so a statement that is not translated fails.
    beforeEach(async () => {
      for (const tenant of [a, b]) {
        await db.createAll({ tenant });
        await inTenant(tenant, (session) => session.add(fill(tenant)));
      }
    });
    afterEach(async () => {
      for (const tenant of [a, b]) await db.dropAll({ tenant });
    });
    afterAll(async () => {
      for (const tenant of bySchema && scratch.kind === 'mysql' ? [a, b] : [])
        await scratch.sql(`drop schema ${tenant}`);
      await db.close();
    });

    it('keep every kind of read to their own tables', async () => {
      const prepared = prepare(select({ name: Folder.c.name }).from(Folder));
      await each(async (session, own, tenant) => {
        const docs = session.query(Doc).orderBy(Doc.c.id);
        const all = own('doc', 'memo', 'report');
        const reads = [
          [async () => [await session.get(Folder, 1), await session.get(Report, 3)], own('folder', 'report')],
          [() => docs.all(), all],
          [() => docs.withPolymorphic([Report]).all(), all],
          [() => docs.forUpdate().all(), all],
          [() => collect(docs.with({ tags: true }).stream({ batchSize: 2 })), all],
          [async () => (await docs.page({ size: 5 })).items, all],
          [() => docs.join(Doc.c.folder).where(Folder.c.org.eq(tenant)).all(), all],
          [() => docs.where(Doc.c.tags.any(Tag.c.org.eq(tenant))).all(), all],
          [() => session.query(Folder).fromStatement(sql`select * from ${Folder}`), own('folder')],
          [() => session.execute(prepared), own('folder')],
          [() => db.execute(prepared, { tenant }), own('folder')],
          [async () => await (await session.get(Folder, 1)).docs, all],
          [async () => [await (await session.get(Doc, 1)).folder], own('folder')],
          ...['selectIn', 'joined'].flatMap(($strategy) => [
            [async () => (await session.query(Folder).with({ docs: { $strategy } }).one()).docs, all],
            [async () => (await docs.with({ tags: { $strategy } }).first()).tags, own('tag')],
          ]),
        ];
        for (const [read, expected] of reads) {
          expect(names(await read()), String(read)).toEqual(expected);
          await session.rollback();
          session.clear();
        }
        const [doc, , report] = await docs.all();
        await session.load(doc, { body: true });
        await session.refresh(report);
        expect([doc.body, report.summary]).toEqual(own('body', 'summary'));
        expect([await docs.count(), await session.exists(doc), await session.conflicts(doc)]).toEqual([3, true, []]);
      });
    });

    it('keep every kind of write to their own tables', async () => {
      const dump = (tenant) =>
        Promise.all(db.tables.map(async (source) => [...(await db.execute(select().from(source), { tenant }))]));
      const before = await dump(b);
      await inTenant(a, async (session) => {
        const docs = await session.query(Doc).orderBy(Doc.c.id).all();
        for (const doc of docs) doc.name = 'renamed';
        await session.flush();
        (await docs[0].tags).clear();
        session.delete(docs[1]);
        await session.insert(Tag, [{ id: 2, name: 'new', org: a }]);
        await session.upsert(Tag, [{ id: 1, name: 'upserted', org: a }]);
        await session.merge(new Folder({ id: 1, name: 'merged', org: a }));
        await session.query(Report).allRows().update({ name: 'bulk', summary: 'bulk' });
        await session.query(Tag).where(Tag.c.id.eq(2)).delete();
        expect(names(await db.execute(select().from(Folder)))).toEqual(['merged']);
      });
      expect(await dump(b)).toEqual(before);
      expect(names(await db.execute(select().from(Doc).orderBy(Doc.c.id), { tenant: a }))).toEqual(['renamed', 'bulk']);
      expect([...(await db.execute(select().from(docTag), { tenant: a }))]).toEqual([{ docId: 3, tagId: 1 }]);
    });

    it("refuse another tenant's objects, however they arrive", async () => {
      const foreign = await inTenant(a, (session) => session.get(Folder, 1));
      await using session = db.session({ tenant: b });
      const doc = await session.get(Doc, 1);
      const ways = [
        () => session.add(foreign),
        () => session.delete(foreign),
        () => session.merge(foreign),
        () => Object.assign(doc, { folder: foreign }),
        () => session.add(new Doc({ id: 9, name: 'x', org: b, folder: foreign })),
        () => db.session().add(foreign),
      ];
      for (const way of ways)
        await expect((async () => way())(), String(way)).rejects.toMatchObject({ code: 'OTHER_TENANT' });
    });

    it('refuse a missing name, and a switch inside a transaction', async () => {
      for (const tenant of [undefined, '', null, 1])
        expect(() => db.session({ tenant })).toThrow('A tenant is a string');
      await expect(inTenant(a, () => inTenant(b, () => {}))).rejects.toThrow('another tenant');
    });
  });

  it('share the tables that the resolver leaves alone, and drop only their own', async () => {
    const tenants = (tenant, source) => (source.name === 'tag' ? undefined : byPrefix(tenant, source));
    await using db = connect({ dialect: dialectFor(scratch), entities, tenants });
    for (const tenant of ['x', 'y']) await db.createAll({ tenant });
    await db.transaction((session) => session.add(fill('x')), { tenant: 'x' });
    await db.dropAll({ tenant: 'x' });
    expect(
      await db.transaction(async (session) => [await session.query(Tag).count(), await session.query(Doc).count()], {
        tenant: 'y',
      }),
    ).toEqual([1, 0]);
  });

  it('each get their own named indexes, constraints and enums', async () => {
    const columns = {
      id: integer().primaryKey(),
      a: integer(),
      b: integer(),
      mood: enumOf(['up', 'down'], { native: 'mood' }),
    };
    const options = { indexes: [{ name: 'by_a', on: ['a'] }], unique: [{ name: 'one_b', columns: ['b'] }] };
    class Item extends entity('item', columns, options) {}
    const OldItem = entityVariant(Item, 'OldItem', 'old_item');
    await using db = connect({ dialect: dialectFor(scratch), entities: [Item, OldItem], tenants: byPrefix });
    for (const tenant of ['x', 'y']) await db.createAll({ tenant });
    await db.dropAll({ tenant: 'x' });
    const save = (id) =>
      db.transaction((session) => session.add(new OldItem({ id, a: 1, b: 1, mood: 'up' })), { tenant: 'y' });
    await save(1);
    await expect(save(2)).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
  });

  it('quote a name with odd characters', async () => {
    await using db = connect({ dialect: dialectFor(scratch), entities, tenants: byPrefix });
    const tenant = 'o"d`d; ?$1';
    await db.createAll({ tenant });
    await db.transaction((session) => session.add(fill('odd')), { tenant });
    expect(names(await db.execute(select().from(Folder), { tenant }))).toEqual(['odd folder']);
  });

  it('refuse a name that the database would cut short, and so share with another', async () => {
    const tenants = (tenant, { name }) => ({ name: `${name}_${tenant}` });
    await using db = connect({ dialect: dialectFor(scratch), tables: [Folder], tenants });
    const [first, second] = [1, 2].map((digit) => `${'n'.repeat(60)}${digit}`);
    const rowsOfSecond = async () => {
      for (const tenant of [first, second]) await db.createAll({ tenant });
      await db.transaction((session) => session.add(new Folder({ id: 1, name: 'a', org: 'a' })), { tenant: first });
      return (await db.execute(select().from(Folder), { tenant: second })).length;
    };
    // SQLite has no limit.
    if (scratch.kind === 'sqlite') expect(await rowsOfSecond()).toBe(0);
    else await expect(rowsOfSecond()).rejects.toThrow(first);
  });
});
