import {
  connect,
  definePlugin,
  deleteFrom,
  entity,
  exists,
  integer,
  manyToOne,
  persisters,
  select,
  sql,
  sqlPersister,
  subentity,
  table,
  text,
  timestamp,
} from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { files } from '@athanor/plugin-files';
import { softDelete } from '@athanor/plugin-soft-delete';
import { sqlite } from '@athanor/sqlite';
import { describe, expect, it, onTestFinished } from 'vitest';

const fields = () => ({ id: integer().primaryKey(), owner: text(), deletedAt: timestamp().nullable() });
/** What a hot reload does, while the database lives on. */
const evaluate = () => class Note extends entity('note', fields()) {};

async function open(entities, { plugins = [], tables = [] } = {}) {
  const db = connect({ dialect: sqlite(':memory:'), entities, plugins, tables });
  onTestFinished(() => db.close());
  await db.createAll();
  await db.execute(sql`insert into note (id, owner) values (1, 'me'), (2, 'other')`);
  return db;
}

const refusal = { code: 'CLASS_NOT_GIVEN', message: expect.stringContaining("keep only the driver's pool") };

const GUARDS = {
  async criterion(Note) {
    const db = await open([Note]);
    db.addCriterion(Note, Note.c.owner.eq('me'));
    return db;
  },
  'soft delete': (Note) => open([Note], { plugins: [softDelete({ entities: [Note] })] }),
  persister(Note) {
    const own = Object.create(sqlPersister);
    const setup = (registry) => registry.add(persisters, (mapper) => (mapper.class === Note ? own : undefined));
    return open([Note], { plugins: [definePlugin({ name: 'own', setup })] });
  },
  audit(Note) {
    const plugin = audit({ entities: [Note] });
    return open([Note], { plugins: [plugin], tables: [plugin.table] });
  },
};

describe.each(Object.keys(GUARDS))('a late class on a table with a %s', (guard) => {
  it('is refused at every way in, each time, and leaves the first class working', async () => {
    const Note = evaluate();
    const db = await GUARDS[guard](Note);
    const Again = evaluate();
    class Pin extends entity('pin', {
      id: integer().primaryKey(),
      noteId: integer().references(() => Again.c.id),
      note: () => manyToOne(Again),
    }) {}
    for (const use of [
      (session) => session.query(Again).all(),
      (session) => session.get(Again, 2),
      (session) => session.add(new Again({ id: 3, owner: 'other' })),
      (session) => session.merge(new Again({ id: 2, owner: 'me' })),
      (session) => session.insert(Again, [{ id: 3, owner: 'other' }]),
      (session) => session.upsert(Again, [{ id: 2, owner: 'me' }]),
      (session) => session.getOrCreate(Again, { id: 3, owner: 'other' }),
      (session) => session.query(Pin).with({ note: true }).all(),
    ]) {
      await expect(db.transaction(use)).rejects.toMatchObject(refusal);
    }
    expect(db.entities).toEqual([Note]);
    expect((await db.transaction((session) => session.get(Note, 1))).owner).toBe('me');
  });
});

describe('a late class', () => {
  it('cannot pass criteria in a subquery or a statement of the builder', async () => {
    const [Note, Again] = [evaluate(), evaluate()];
    const db = await GUARDS.criterion(Note);
    for (const use of [
      (session) => session.execute(select().from(Again)),
      (session) => session.execute(deleteFrom(Again).allRows()),
      (session) =>
        session
          .query(Note)
          .where(exists(select().from(Again)))
          .all(),
    ]) {
      await expect(db.transaction(use)).rejects.toMatchObject(refusal);
    }
  });

  it('cannot pass criteria by another spelling of the table', async () => {
    const db = await GUARDS.criterion(evaluate());
    for (const Again of [
      class extends entity('note', fields(), { schema: 'main' }) {},
      class extends entity('NOTE', fields()) {},
    ])
      await expect(db.transaction((session) => session.query(Again).all())).rejects.toMatchObject(refusal);
  });

  it('cannot be named by a criterion or a plugin in place of the given class', async () => {
    const [Note, Again] = [evaluate(), evaluate()];
    for (const plugin of [softDelete, audit, (options) => files({ ...options, directory: 'unused' })])
      await expect(open([Note], { plugins: [plugin({ entities: [Again] })] })).rejects.toMatchObject(refusal);
    const db = await open([Note]);
    for (const target of [db, db.session()])
      expect(() => target.addCriterion(Again, Again.c.owner.eq('me'))).toThrow(expect.objectContaining(refusal));
  });

  it('works beside a class with no guard, until that gets one', async () => {
    const [Note, Again] = [evaluate(), evaluate()];
    const db = await open([Note]);
    await using session = db.session();
    expect(await session.query(Again).count()).toBe(2);
    session.addCriterion(Note, Note.c.owner.eq('me'));
    expect(() => session.query(Again)).toThrow(expect.objectContaining(refusal));
    expect(await session.query(Note).count()).toBe(1);
  });

  it('works on a table of its own, as a subclass, and as a bare table', async () => {
    class Note extends entity(
      'note',
      { ...fields(), kind: text().default('note').discriminator() },
      { identity: 'note' },
    ) {}
    const db = await GUARDS['soft delete'](Note);
    class Memo extends subentity(Note, {}, { identity: 'memo' }) {}
    class Tag extends entity('tag', { id: integer().primaryKey() }) {}
    await db.engine.createAll([Tag]);
    await db.transaction((session) => session.addAll([new Tag({ id: 1 }), new Memo({ id: 3, owner: 'me' })]));
    const bare = select().from(table('note', { id: integer() }));
    expect(await db.transaction((session) => session.execute(bare))).toHaveLength(3);
  });

  it('is what the program asked for, once it is given', async () => {
    const [Note, Unfiltered] = [evaluate(), evaluate()];
    const db = connect({ dialect: sqlite(':memory:'), entities: [Note, Unfiltered] });
    onTestFinished(() => db.close());
    db.addCriterion(Note, Note.c.owner.eq('me'));
    await db.engine.createAll([Note]);
    await db.transaction((session) => session.add(new Unfiltered({ id: 1, owner: 'other' })));
    const counts = (session) => Promise.all([Note, Unfiltered].map((Class) => session.query(Class).count()));
    expect(await db.transaction(counts)).toEqual([0, 1]);
  });
});
