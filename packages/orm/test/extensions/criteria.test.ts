import {
  alias,
  count,
  cte,
  deleteFrom,
  entity,
  exists,
  insert,
  integer,
  listen,
  prepare,
  select,
  sql,
  subentity,
  update,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { names, suite } from '../support/suite.js';
import { collect, defineOffice } from './office.js';

const { Folder, Doc, Memo, Report, Tag, fill } = defineOffice();
class Asset extends entity(
  'asset',
  { id: integer().primaryKey(), name: varchar(20), org: varchar(9) },
  { identity: 'asset' },
) {}
class Car extends subentity(Asset, { seats: integer() }, { identity: 'car', table: 'car', concrete: true }) {}

suite('global criteria', [Folder, Memo, Report, Asset, Car], (t) => {
  const MINE = ['a doc', 'a memo', 'a report'];
  function sessionFor(org) {
    const session = t.session();
    for (const Class of [Folder, Doc, Tag, Asset]) session.addCriterion(Class, Class.c.org.eq(org), { name: 'org' });
    return session;
  }
  const theirs = async () =>
    JSON.stringify(
      await Promise.all([
        ...['folder', 'doc', 'tag', 'car'].map((name) => t.sql(`select * from ${name} where org = 'b' order by id`)),
        t.sql('select * from report where id = 13'),
      ]),
    );

  // Rows of b hang on rows of a, and the other way round, so that every join has something to leak.
  beforeEach(async () => {
    const [a, b] = [fill('a'), fill('b', 11)];
    a.docs.add(b.docs[2]);
    a.docs[0].tags.add(b.docs[0].tags[0]);
    a.docs[1].folder = b;
    await t.save(a, b, ...['a', 'b'].map((org, id) => new Car({ id, name: `${org} car`, org, seats: 4 })));
  });

  it('hide rows from every way to query', async () => {
    const session = sessionFor('a');
    const docs = session.query(Doc).orderBy(Doc.c.id);
    const reads = [
      [() => docs.all(), MINE],
      [() => docs.withPolymorphic([Report]).all(), MINE],
      [() => docs.forUpdate().all(), MINE],
      [() => docs.offset(2).limit(5).all(), ['a report']],
      [() => collect(docs.stream({ batchSize: 2 })), MINE],
      [async () => (await docs.page({ size: 9 })).items, MINE],
      [() => session.query(Memo).all(), ['a memo']],
      [() => session.query(Report).all(), ['a report']],
      [() => session.query(Asset).all(), ['a car']],
      [() => session.query(Car).all(), ['a car']],
      [() => session.query(Doc).fromStatement(select({ id: Doc.c.id }).from(Doc).orderBy(Doc.c.id)), MINE],
      [() => docs.join(Doc.c.folder).all(), ['a doc', 'a report']],
      [() => docs.leftJoin(Doc.c.folder).where(Folder.c.id.isNull()).all(), ['a memo']],
      [() => docs.join(Doc.c.tags).where(Tag.c.id.eq(11)).all(), []],
      [() => docs.where(Doc.c.folder.has()).all(), ['a doc', 'a report']],
      [() => docs.where(Doc.c.tags.any(Tag.c.id.eq(11))).all(), []],
      [
        () =>
          session
            .query(Folder)
            .where(Folder.c.docs.ofType(Report).any(Report.c.summary.eq('b summary')))
            .all(),
        [],
      ],
      [() => session.query(Folder).join(Folder.c.docs, alias(Doc, 'd')).where(alias(Doc, 'd').c.id.eq(13)).all(), []],
    ];
    for (const [read, expected] of reads) expect(names(await read()), String(read)).toEqual(expected);
    expect([await docs.count(), await docs.limit(9).count(), await docs.where(Doc.c.id.eq(11)).exists()]).toEqual([
      3,
      3,
      false,
    ]);
    expect([
      await session.get(Doc, 11),
      await session.get(Report, 13),
      await session.get(Folder, 11, { forUpdate: true }),
    ]).toEqual([null, null, null]);
  });

  it.each([undefined, { $strategy: 'selectIn' }, { $strategy: 'joined' }, { $limit: 5 }])(
    'hide rows from relationships loaded with %j',
    async (how) => {
      const load = async (Class, id, key) => {
        const owner = await sessionFor('a').get(
          Class,
          id,
          how && (key !== 'folder' || !how.$limit) ? { with: { [key]: how } } : {},
        );
        return await owner[key];
      };
      expect(names(await load(Folder, 1, 'docs'))).toEqual(['a doc', 'a report']);
      expect(names(await load(Doc, 1, 'tags'))).toEqual(['a tag']);
      expect(await load(Doc, 2, 'folder')).toBeNull();
    },
  );

  it('hide rows from the statements that a session executes', async () => {
    const session = sessionFor('a');
    const run = async (statement) => (await session.execute(statement)).map((row) => Object.values(row).join());
    const folders = select({ name: Folder.c.name }).from(Folder);
    const named = cte('named', folders);
    const report = alias(Report, 'r');
    expect(await run(folders.unionAll(folders))).toEqual(['a folder', 'a folder']);
    expect(await run(select().from(named))).toEqual(['a folder']);
    expect(await run(sql`select * from (${folders}) f`)).toEqual(['a folder']);
    expect(await run(select({ summary: Report.c.summary }).from(Report))).toEqual(['a summary']);
    expect(await run(select({ summary: report.c.summary }).from(report))).toEqual(['a summary']);
    expect(await run(select({ n: count() }).from(Tag).crossJoin(Folder))).toEqual(['1']);
    expect(
      await run(
        select({ id: Tag.c.id })
          .from(Tag)
          .where(exists(folders.where(Folder.c.id.eq(11)))),
      ),
    ).toEqual([]);
    // The base table is there, but for another row.
    expect(await run(select({ summary: report.c.summary }).from(Doc).innerJoin(report, Doc.c.id.eq(1)))).toEqual([
      'a summary',
    ]);
    expect(
      await run(select({ summary: report.c.summary }).from(report).leftJoin(Doc, Doc.c.id.eq(report.c.id))),
    ).toEqual(['a summary']);
    const pairs = select({ doc: Doc.c.name, folder: Folder.c.name }).from(Folder);
    const expected = ['a doc,a folder', 'a memo,', 'a report,a folder'];
    expect((await run(pairs.rightJoin(Doc, Doc.c.folderId.eq(Folder.c.id)))).sort()).toEqual(expected);
    if (t.kind !== 'mysql')
      expect((await run(pairs.fullJoin(Doc, Doc.c.folderId.eq(Folder.c.id)))).sort()).toEqual(expected);
  });

  it('keep hidden rows from bulk statements', async () => {
    const [session, before] = [sessionFor('a'), await theirs()];
    expect(await session.query(Doc).allRows().update({ name: 'x' })).toBe(3);
    expect(await session.query(Report).allRows().update({ summary: 'x' })).toBe(1);
    expect(await session.query(Asset).allRows().update({ name: 'x' })).toBe(1);
    const row = { id: 11, name: 'x', org: 'a' };
    const statement = insert(Tag).values(row).onConflict('id').doUpdate({ name: 'x' });
    for (const upsert of [() => session.upsert(Tag, [row]), () => session.execute(statement)]) {
      // MySQL's upsert takes no condition, so it is refused.
      if (t.kind === 'mysql') await expect(upsert()).rejects.toThrow('does not support');
      else await upsert();
    }
    await session.execute(update(Report).set({ summary: 'y' }).allRows());
    await session.execute(update(Folder).set({ name: 'y' }).allRows());
    expect((await session.execute(deleteFrom(Car).allRows())).rowCount).toBe(1);
    expect(await session.query(Doc).where(Doc.c.id.gt(10)).delete()).toBe(0);
    await session.commit();
    expect(await theirs()).toBe(before);
  });

  it('keep merge and getOrCreate from hidden rows', async () => {
    const before = await theirs();
    const values = { id: 11, name: 'x', org: 'a' };
    for (const attempt of [
      (session) => session.merge(new Tag(values)),
      (session) => session.getOrCreate(Tag, { id: 11 }, values),
    ]) {
      const session = sessionFor('a');
      await expect(attempt(session).then(() => session.commit())).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      await session.close();
    }
    expect(await theirs()).toBe(before);
  });

  it('leave hidden members alone when a collection is replaced or a visible one is saved', async () => {
    const [session, before] = [sessionFor('a'), await theirs()];
    (await (await session.get(Folder, 1)).docs).replace([]);
    const [doc, memo] = [await session.get(Doc, 1), await session.get(Doc, 2)];
    (await doc.tags).replace([]);
    expect(await memo.folder).toBeNull();
    memo.name = 'edited';
    await session.commit();
    expect([
      await theirs(),
      await t.sql('select "tagId" from doc_tag where "docId" = 1'),
      await t.sql('select "folderId" from doc where id = 2'),
    ]).toEqual([before, [[11]], [[11]]]);
  });

  it('do not show what only the planner has loaded', async () => {
    const session = sessionFor('a');
    const folder = await session.get(Folder, 1);
    await session.planDelete(folder);
    expect([names(await folder.docs), await session.get(Doc, 13)]).toEqual([['a doc', 'a report'], null]);
  });

  it('hold for objects that raw SQL finds by key', async () => {
    expect(names(await sessionFor('a').query(Doc).fromStatement(sql`select id from doc order by id`))).toEqual(MINE);
  });

  it('keep no value in the statement cache', async () => {
    const orgs = new WeakMap();
    const remove = t.db.addCriterion(Folder, (session) =>
      orgs.has(session) ? Folder.c.org.eq(orgs.get(session)) : undefined,
    );
    const prepared = prepare(select({ name: Folder.c.name }).from(Folder).orderBy(Folder.c.id));
    try {
      for (const org of ['a', 'b', undefined, 'a']) {
        const session = t.session();
        if (org) orgs.set(session, org);
        const expected = org ? [`${org} folder`] : ['a folder', 'b folder'];
        expect(names(await session.execute(prepared))).toEqual(expected);
        expect(names([await session.get(Folder, 1), await session.get(Folder, 11)].filter(Boolean))).toEqual(expected);
      }
    } finally {
      remove();
    }
    expect(await t.session().query(Folder).count()).toBe(2);
  });

  it("on a subclass let its siblings' rows pass", async () => {
    const session = t.session();
    session.addCriterion(Report, Report.c.summary.eq('a summary'));
    session.addCriterion(Memo, Memo.c.org.eq('b'));
    session.addCriterion(Car, Car.c.seats.eq(2));
    expect(names(await session.query(Doc).orderBy(Doc.c.id).all())).toEqual(['a doc', 'a report', 'b doc', 'b memo']);
    expect([await session.query(Report).count(), await session.query(Asset).count()]).toEqual([1, 0]);
  });

  it('may follow a relationship', async () => {
    const session = t.session();
    session.addCriterion(Doc, Doc.c.folder.has(Folder.c.org.eq('a')));
    expect(names(await session.query(Doc).join(Doc.c.folder).orderBy(Doc.c.id).all())).toEqual([
      'a doc',
      'a report',
      'b report',
    ]);
    const tag = await session.get(Tag, 11, { with: { docs: { $strategy: 'joined' } } });
    expect(names(tag.docs).sort()).toEqual(['a doc', 'b report']);
  });

  it('have an explicit way out, for all or by name, which lasts for one query', async () => {
    const session = sessionFor('a');
    session.addCriterion(Doc, Doc.c.kind.eq('doc'));
    const docs = session.query(Doc);
    expect(
      await Promise.all(
        [docs, docs.withoutCriteria('org'), docs.withoutCriteria('typo'), docs.withoutCriteria()].map((query) =>
          query.count(),
        ),
      ),
    ).toEqual([1, 2, 1, 6]);
    const hidden = await session.get(Folder, 11, { withoutCriteria: true, with: { docs: true } });
    expect([hidden.docs.length, await session.get(Folder, 11), session.has(hidden)]).toEqual([3, null, true]);
    expect((await session.execute(select().from(Tag), { withoutCriteria: ['org'] })).length).toBe(2);
    await expect(session.get(Folder, 11, { withoutCriteria: 'organic' })).rejects.toThrow('an array of names');
  });

  it('can be added by a query listener', async () => {
    const [session, kinds] = [t.session(), []];
    listen(session, 'query', ({ kind, entityClass, where }) => {
      kinds.push(`${kind} ${entityClass.name}`);
      where(Doc.c.org.eq('a'), Doc);
    });
    expect(names(await (await session.get(Folder, 1)).docs)).toEqual(['a doc', 'a report']);
    expect(await session.query(Memo).allRows().update({ urgency: 2 })).toBe(1);
    expect(new Set(kinds)).toEqual(
      new Set([
        'select Folder',
        'relationship Doc',
        'relationship Memo',
        'relationship Report',
        'update Memo',
        'update Doc',
      ]),
    );
  });
});
