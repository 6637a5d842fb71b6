import {
  entity,
  ForeignKeyViolationError,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  sqlObject,
  table,
  varchar,
} from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { existing } from './support/existing.js';
import { suite } from './support/suite.js';

class Note extends entity('note', {
  id: integer().primaryKey().generated(),
  body: varchar(20),
  loud: varchar(20).nullable().readBack(),
}) {}

const shouting = ['insert', 'update'].flatMap((event) => [
  sqlObject(
    `sqlite_${event}`,
    `create trigger shout_${event} after ${event} on note begin update note set loud = upper(body) where id = new.id; end`,
    { dialect: 'sqlite' },
  ),
  sqlObject(
    `mysql_${event}`,
    `create trigger shout_${event} before ${event} on note for each row set new.loud = upper(new.body)`,
    { dialect: 'mysql' },
  ),
  sqlObject(
    `postgres_${event}`,
    `create trigger shout_${event} before ${event} on note for each row execute function shout()`,
    { dialect: 'postgres' },
  ),
]);
const shout = sqlObject(
  'shout',
  'create function shout() returns trigger language plpgsql as $$ begin new.loud := upper(new.body); return new; end $$',
  { dialect: 'postgres' },
);

suite(
  'a column that a trigger sets',
  [Note],
  (t) => {
    it('is read back after each insert and update, and after a bulk update', async () => {
      const session = t.session();
      const notes = [new Note({ body: 'a' }), new Note({ body: 'b', loud: 'given' })];
      session.addAll(notes);
      await session.flush();
      expect(notes.map(({ loud }) => loud)).toEqual(['A', 'B']);
      for (const note of notes) note.body += 'x';
      await session.flush();
      expect(notes.map(({ loud }) => loud)).toEqual(['AX', 'BX']);
      await session.query(Note).where(Note.c.body.eq('ax')).update({ body: 'c' });
      expect(notes[0].loud).toBe('C');
      expect(await t.writes(() => session.flush())).toEqual([]);
    });
  },
  { objects: [...shouting, shout] },
);

const deferred = { deferrable: 'deferred' };
class Hen extends entity('hen', {
  id: integer().primaryKey(),
  eggId: integer().references(() => Egg.c.id, deferred),
}) {}
class Egg extends entity('egg', {
  id: integer().primaryKey(),
  henId: integer().references(() => Hen.c.id, deferred),
}) {}

suite(
  'a deferred foreign key',
  [Hen, Egg],
  (t) => {
    it('lets rows that require each other be inserted and deleted, and is checked at the commit', async () => {
      const session = t.session();
      const pair = [new Hen({ id: 1, eggId: 2 }), new Egg({ id: 2, henId: 1 })];
      session.addAll(pair);
      expect(await t.writes(() => session.commit())).toHaveLength(2);
      for (const object of pair) session.delete(object);
      await session.commit();
      expect(await t.sql('select id from hen')).toEqual([]);
      await expect(t.save(new Hen({ id: 3, eggId: 9 }))).rejects.toThrow(ForeignKeyViolationError);
    });
  },
  { kinds: ['sqlite', 'postgres'] },
);

class Seat extends entity(
  'seat',
  { id: integer().primaryKey(), place: integer() },
  { unique: [{ columns: ['place'], ...deferred }] },
) {}

suite(
  'a deferred unique constraint',
  [Seat],
  (t) => {
    it('lets two rows swap a required value', async () => {
      const session = t.session();
      const [a, b] = [new Seat({ id: 1, place: 1 }), new Seat({ id: 2, place: 2 })];
      session.addAll([a, b]);
      await session.commit();
      [a.place, b.place] = [2, 1];
      await session.commit();
      expect((await t.sql('select place from seat order by id')).join()).toBe('2,1');
    });
  },
  { kinds: ['postgres'] },
);

describeDatabases("passiveDeletes: 'all'", (scratch) => {
  class Language extends entity('language', {
    id: integer().primaryKey(),
    films: () => oneToMany(Film, { backref: 'language', passiveDeletes: 'all' }),
    subtitled: () => manyToMany(Film, { through: subtitle, passiveDeletes: 'all' }),
  }) {}
  class Film extends entity('film', {
    id: integer().primaryKey(),
    spoken: integer()
      .nullable()
      .references(() => Language.c.id),
    language: () => manyToOne(Language, { backref: 'films' }).nullable(),
  }) {}
  const subtitle = table('subtitle', {
    film: integer()
      .primaryKey()
      .references(() => Film.c.id),
    written: integer()
      .primaryKey()
      .references(() => Language.c.id),
  });

  it.each(['films', 'subtitled'])(
    'leaves the refusal to the database until %s is emptied, loaded or not',
    async (key) => {
      const { db, session, rows } = await existing(scratch.database, [Language], []);
      await db.createAll();
      await db.transaction((own) => own.add(new Language({ id: 1, [key]: [new Film({ id: 1 })] })));
      for (const spec of [{}, { [key]: true }]) {
        const attempt = db.transaction(async (own) => own.delete(await own.query(Language).with(spec).one()));
        await expect(attempt).rejects.toThrow(ForeignKeyViolationError);
      }
      const own = session();
      const language = await own
        .query(Language)
        .with({ [key]: true })
        .one();
      language[key].clear();
      own.delete(language);
      await own.commit();
      expect(await rows('select id, spoken from film')).toEqual(['1 null']);
    },
  );
});
