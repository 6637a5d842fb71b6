import {
  connect,
  entity,
  inspect,
  integer,
  listen,
  loaders,
  manyToOne,
  oneToMany,
  PersisterCommitError,
  persisters,
  sql,
  sqlPersister,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { dialectFor, names, suite } from '../support/suite.js';

class Folder extends entity('folder', {
  id: integer().primaryKey().generated(),
  name: varchar(20),
  docs: () => oneToMany(Doc, { backref: 'folder', cascade: 'all' }),
}) {}
class Doc extends entity('doc', {
  id: integer().primaryKey().generated(),
  name: varchar(20),
  folderId: integer().references(() => Folder.c.id),
  folder: () => manyToOne(Folder, { backref: 'docs' }),
  pages: () => oneToMany(Page, { cascade: 'all' }),
}) {}
class Page extends entity('page', {
  id: integer().primaryKey().generated(),
  docId: integer().references(() => Doc.c.id),
}) {}

let calls;
let overrides;
beforeEach(() => {
  [calls, overrides] = [[], {}];
});

const STEPS = [
  'validate',
  'insert',
  'update',
  'delete',
  'savepoint',
  'releaseSavepoint',
  'rollbackToSavepoint',
  'prepare',
  'commit',
  'rollback',
];
const persister = {
  name: 'spy',
  begin(context) {
    const base = sqlPersister.begin(context);
    const step = (name) => (writes) => {
      calls.push(writes ? `${name} ${writes.length}` : name);
      return base[name]?.(writes);
    };
    return { ...Object.fromEntries(STEPS.map((name) => [name, step(name)])), ...overrides };
  },
};
const cached = {
  name: 'firstOnly',
  async afterQuery({ session, owners, fill }) {
    for (const owner of owners)
      fill(owner, await session.query(Doc).where(Doc.c.folderId.eq(owner.id)).orderBy(Doc.c.name).limit(1).all(), {
        partial: true,
      });
  },
};
const plugin = {
  name: 'spy',
  setup(registry) {
    registry.add(persisters, (mapper) => (mapper.class === Doc ? persister : undefined));
    registry.add(loaders, cached);
    registry.add(loaders, {
      name: 'counted',
      onAwait: (request) => calls.push(`await ${request.owners.length}`) && request.select(),
    });
  },
};
const graph = () =>
  new Folder({ name: 'f', docs: [new Doc({ name: 'a', pages: [new Page()] }), new Doc({ name: 'b' })] });

suite(
  'a persister',
  [Folder],
  (t) => {
    it('validates before any write, gets batches in plan order, and commits after the database', async () => {
      const stop = listen(t.db, 'statement', ({ sql }) =>
        calls.push(
          ...(/^(insert into|delete from) .(folder|page)|^commit/i.exec(sql)?.slice(0, 1) ?? []).map(
            (text) => `sql ${text.replace(/["`]/, '').toLowerCase()}`,
          ),
        ),
      );
      const [session, folder] = [t.session(), graph()];
      session.add(folder);
      await session.commit();
      session.delete(folder);
      await session.flush();
      await session.rollback();
      stop();
      expect(calls).toEqual([
        ...[
          'validate 2',
          'sql insert into folder',
          'insert 2',
          'sql insert into page',
          'prepare',
          'sql commit',
          'commit',
        ],
        ...['validate 2', 'sql delete from page', 'delete 2', 'sql delete from folder', 'rollback'],
      ]);
    });

    it('stops a flush before any statement by refusing it', async () => {
      overrides.validate = () => expect.fail('refused');
      expect(await t.writes(() => expect(t.save(graph())).rejects.toThrow('refused'))).toEqual([]);
    });

    it('gets the changes, and hands generated keys on to children', async () => {
      let seen;
      overrides.insert = async (writes) => {
        for (const [index, write] of writes.entries()) {
          write.generate('id', 70 + index);
          const { id, name, folderId } = write.values;
          await session.execute(sql`insert into doc values (${id}, ${name}, ${folderId})`);
        }
      };
      overrides.update = ([{ key, changes, values }]) => {
        seen = { key, changes, name: values.name };
      };
      const session = t.session();
      const [doc] = session.add(graph()).docs;
      await session.flush();
      doc.name = 'c';
      await session.commit();
      expect([doc.id, await t.sql('select "docId" from page')]).toEqual([70, [[70]]]);
      expect(seen).toEqual({ key: { id: 70 }, changes: { name: { from: 'a', to: 'c' } }, name: 'c' });
    });

    it('leaves the database committed and the session usable when its own commit fails', async () => {
      overrides.commit = () => expect.fail('disk gone');
      const [session, folder] = [t.session(), graph()];
      listen(session, 'afterCommit', () => calls.push('afterCommit'));
      session.add(folder);
      const error = await session.commit().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(PersisterCommitError);
      expect([error.persisters, error.cause.message]).toEqual([['spy'], 'disk gone']);
      await session.rollback();
      expect([inspect(folder.docs[0]).status, session.dirty.size, await session.query(Doc).count()]).toEqual([
        'persistent',
        0,
        2,
      ]);
      expect(calls).toEqual(['validate 2', 'insert 2', 'prepare']);
    });

    it('is not run again by retries after its commit has failed', async () => {
      overrides.commit = () => expect.fail('disk gone');
      await expect(t.db.transaction((session) => session.add(graph()), { retries: 3 })).rejects.toThrow(
        PersisterCommitError,
      );
      expect(await t.sql('select name from folder')).toEqual([['f']]);
    });

    it('opens the savepoints that it joins within, and ends each once', async () => {
      const session = t.session();
      const work = session.savepoint(async () => {
        await session.savepoint(() => session.add(graph()));
        expect.fail('undo');
      });
      await expect(work).rejects.toThrow('undo');
      expect(calls).toEqual([
        'savepoint',
        'savepoint',
        'validate 2',
        'insert 2',
        'releaseSavepoint',
        'rollbackToSavepoint',
      ]);
    });

    it.each([
      ['PERSISTER_WITHOUT_SAVEPOINTS', { rollbackToSavepoint: undefined }],
      ['INVALID_PERSISTER', { delete: undefined }],
      ['MISSING_KEY', { insert() {} }],
    ])('that is incomplete fails with %s', async (code, incomplete) => {
      overrides = incomplete;
      const session = t.session();
      await expect(session.savepoint(() => session.add(graph()))).rejects.toMatchObject({ code });
      expect(await session.query(Folder).count()).toBe(0);
    });

    it('is not bypassed by bulk statements', async () => {
      const session = t.session();
      const [docs, row] = [session.query(Doc).allRows(), { id: 1, name: 'a', folderId: 1 }];
      for (const bulk of [
        () => docs.update({ name: 'x' }),
        () => docs.delete(),
        () => session.insert(Doc, [row]),
        () => session.upsert(Doc, [row]),
      ]) {
        await expect(bulk()).rejects.toMatchObject({ code: 'BULK_BYPASSES_PERSISTER' });
      }
    });

    it('serves only the database that it was given to', async () => {
      await using other = connect({ dialect: dialectFor(t.scratch), entities: [Folder] });
      await other.transaction((session) => session.add(graph()));
      expect([calls, other.registry.list(), t.db.registry.list()]).toEqual([
        [],
        [],
        [{ name: 'spy', scope: 'database', points: ['persisters', 'loaders'] }],
      ]);
      await expect(
        other
          .session()
          .query(Folder)
          .with({ docs: { $strategy: 'firstOnly' } })
          .all(),
      ).rejects.toThrow('asks for the loader "firstOnly"');
    });

    it("goes with a plugin's loader, whose partial collection is not taken for the whole", async () => {
      await t.save(graph());
      const session = t.session();
      const folder = await session
        .query(Folder)
        .with({ docs: { $strategy: 'firstOnly' } })
        .one();
      expect(names(folder.docs)).toEqual(['a']);
      session.delete(folder);
      await session.commit();
      expect(await t.sql('select id from doc')).toEqual([]);
    });

    it("goes with a plugin's loader that serves an await for all siblings", async () => {
      await t.save(graph(), graph());
      const folders = await t
        .session()
        .query(Folder)
        .with({ docs: { $strategy: 'counted' } })
        .all();
      calls = [];
      for (const folder of folders) expect(names(await folder.docs)).toEqual(['a', 'b']);
      expect(calls).toEqual(['await 2']);
    });
  },
  { plugins: [plugin] },
);
