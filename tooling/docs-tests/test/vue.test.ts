import { readFileSync } from 'node:fs';
import * as orm from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import ts from 'typescript';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as Vue from 'vue';

const {
  associationProxy,
  connect,
  entity,
  integer,
  json,
  keyedMap,
  manyToMany,
  manyToOne,
  oneToMany,
  orderedList,
  serialize,
  table,
  varchar,
} = orm;
const { computed, isReactive, reactive, toRaw, watchSyncEffect } = Vue;

/** The manual's own text of the manager. */
function recipe() {
  const page = readFileSync(new URL('../../../docs/writing-a-manager.md', import.meta.url), 'utf8');
  const [, source] = /## Vue.*?```ts ignore\n(.*?)```/s.exec(page);
  const exports = {};
  const { outputText } = ts.transpileModule(source, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  new Function('exports', 'require', outputText)(exports, () => Vue);
  return exports.vue;
}

async function open(instrumentation) {
  const common = () => ({ id: integer().primaryKey().generated(), name: varchar(20) });
  const owner = () =>
    integer()
      .nullable()
      .references(() => Band.c.id);
  class Band extends entity(
    'band',
    {
      ...common(),
      facts: json().nullable(),
      songs: () => oneToMany(Song, { backref: 'band', collection: orderedList('place') }),
      players: () => oneToMany(Player, { backref: 'band', collection: keyedMap('name') }),
      tags: () => manyToMany(Tag, { through: tagged, collection: 'set' }),
      tagNames: () => associationProxy(Band.c.tags, 'name'),
    },
    { instrumentation },
  ) {}
  class Song extends entity(
    'song',
    { ...common(), bandId: owner(), band: () => manyToOne(Band).nullable(), place: integer().nullable() },
    { instrumentation },
  ) {}
  class Player extends entity(
    'player',
    { ...common(), bandId: owner(), band: () => manyToOne(Band).nullable() },
    { instrumentation },
  ) {}
  class Tag extends entity('tag', common(), { instrumentation }) {}
  const tagged = table('tagged', {
    bandId: integer()
      .primaryKey()
      .references(() => Band.c.id),
    tagId: integer()
      .primaryKey()
      .references(() => Tag.c.id),
  });
  const db = connect({ dialect: sqlite(':memory:'), entities: [Band] });
  onTestFinished(() => db.close());
  await db.createAll();
  const session = db.session();
  onTestFinished(() => session.close());
  return { db, session, Band, Song, Player, Tag };
}

const whole = recipe();
const { attachState, getState } = whole;
const names = (members) => Array.from(members, ({ name }) => name);

describe.each([
  ['the whole recipe', whole],
  ['its attachState and getState alone', { name: 'found', attachState, getState }],
])('under %s, a proxy of Vue', (_, manager) => {
  it('stands for its object in a session, a reference and every kind of collection', async () => {
    const { db, session, Band, Song, Player, Tag } = await open(manager);
    const band = reactive(new Band({ name: 'Low', facts: { since: 1993 } }));
    const [a, b, c] = ['a', 'b', 'c'].map((name) => reactive(new Song({ name })));
    const [tag, player] = [reactive(new Tag({ name: 'slow' })), reactive(new Player({ name: 'Mimi' }))];
    session.add(band);
    band.songs.push(a);
    band.songs.add(b, a);
    session.add(c).band = band;
    band.songs.insert(0, c);
    band.songs.reverse();
    band.tags.add(tag);
    band.tagNames.add('quiet');
    band.players.set('Mimi', player);
    expect([band.songs.includes(a), band.songs.indexOf(c), band.tags.has(tag), session.has(tag)]).toEqual([
      true,
      2,
      true,
      true,
    ]);
    expect([isReactive(band), toRaw(band.players.get('Mimi')) === toRaw(player), player.band === band]).toEqual([
      true,
      true,
      true,
    ]);
    await session.commit();
    band.facts.since = 1994;
    band.songs.remove(a);
    band.songs.splice(0, 2, c, b);
    await session.commit();
    expect(JSON.parse(JSON.stringify(band))).toEqual({ id: 1, name: 'Low', facts: { since: 1994 } });

    await using other = db.session();
    const loaded = reactive(await other.get(Band, 1));
    expect(() => loaded.songs.length).toThrow(/not loaded/);
    expect(names(await loaded.songs)).toEqual(['c', 'b']);
    expect([...(await loaded.tagNames)].sort()).toEqual(['quiet', 'slow']);
    expect([...(await loaded.players).keys()]).toEqual(['Mimi']);
    expect(serialize(loaded, { songs: true })).toMatchObject({
      facts: { since: 1994 },
      songs: [{ name: 'c' }, { name: 'b' }],
    });
    other.delete(loaded.songs[0]);
    await other.commit();
    expect(await other.query(Song).count()).toBe(2);
  });
});

it('has effects run again for a change by the program, a backref, a flush or a rollback', async () => {
  const { session, Band, Song, Tag } = await open(whole);
  const band = reactive(session.add(new Band({ name: 'Low' })));
  const line = computed(() => `${band.id} ${band.name} ${names(band.songs)} ${[...band.tagNames]}`);
  const seen = [];
  onTestFinished(watchSyncEffect(() => seen.push(line.value)));
  session.add(new Song({ name: 'Words' })).band = band;
  band.tags.add(new Tag({ name: 'slow' }));
  await session.commit();
  band.name = 'High';
  await session.rollback();
  expect(seen).toEqual([
    'undefined Low  ',
    'undefined Low Words ',
    'undefined Low Words slow',
    '1 Low Words slow',
    '1 High Words slow',
    '1 Low Words slow',
  ]);
});

it('finishes a flush although an effect throws', async () => {
  const { session, Band } = await open(whole);
  const reported = vi.spyOn(console, 'error').mockImplementation(() => {});
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => [reported, warned].map((spy) => spy.mockRestore()));
  const band = reactive(session.add(new Band({ name: 'Low' })));
  onTestFinished(watchSyncEffect(() => band.id && JSON.parse('no')));
  await session.commit();
  expect([await session.query(Band).count(), reported.mock.calls[0][0].name]).toEqual([1, 'SyntaxError']);
});
