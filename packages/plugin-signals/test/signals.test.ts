import { once } from 'node:events';
import {
  associationProxy,
  entity,
  extensions,
  inspect,
  integer,
  json,
  keyedMap,
  manyToOne,
  mapClass,
  oneToMany,
  table,
  varchar,
} from '@athanor/orm';
import { signalOf, signals, signalsManager } from '@athanor/plugin-signals';
import { computed, effect, Signal } from '@preact/signals-core';
import { afterEach, expect, it, onTestFinished } from 'vitest';
import { names, suite } from '../../orm/test/support/suite.js';

const options = { instrumentation: signalsManager };
class Artist extends entity(
  'artist',
  {
    id: integer().primaryKey().generated(),
    name: varchar(20),
    links: json().nullable(),
    albums: () => oneToMany(Album, { backref: 'artist' }),
    byName: () => oneToMany(Album, { collection: keyedMap('name') }),
    titles: () => associationProxy(Artist.c.albums, 'name'),
  },
  options,
) {}
class Album extends entity(
  'album',
  {
    id: integer().primaryKey().generated(),
    name: varchar(20),
    artistId: integer()
      .nullable()
      .references(() => Artist.c.id),
    artist: () => manyToOne(Artist, { backref: 'albums' }),
  },
  options,
) {}

/** Each value that an effect has seen. */
function watch(read) {
  const seen = [];
  onTestFinished(effect(() => void seen.push(read())));
  return seen;
}

it('re-runs an effect on assignment, but not for another attribute or an equal value', () => {
  const nina = new Artist({ name: 'Nina' });
  const shout = computed(() => nina.name.toUpperCase());
  const [seen, spread] = [watch(() => shout.value), watch(() => ({ ...nina }).name)];
  const direct = watch(() => nina.name);
  nina.name = 'Nina';
  nina.name = 'Ella';
  nina.id = 5;
  expect([seen, direct, spread]).toEqual([
    ['NINA', 'ELLA'],
    ['Nina', 'Ella'],
    ['Nina', 'Ella', 'Ella'],
  ]);
});

it('re-runs an effect on a collection change, and shows it both sides in agreement', () => {
  const [nina, blue] = [new Artist({ name: 'Nina' }), new Album({ name: 'Blue' })];
  const { albums, byName } = nina;
  const [held, keyed, titles] = [
    watch(() => names(albums).join()),
    watch(() => byName.size),
    watch(() => [...nina.titles].join()),
  ];
  const agreed = watch(() => nina.albums.includes(blue) === (blue.artist === nina));
  albums.push(blue);
  blue.name = 'Red';
  blue.artist = null;
  expect([held, titles, [...new Set(keyed)]]).toEqual([
    ['', 'Blue', 'Red', ''],
    ['', 'Blue', 'Red', ''],
    [0, 1],
  ]);
  expect(new Set(agreed)).toEqual(new Set([true]));
  expect([Array.isArray(albums), JSON.stringify(albums)]).toEqual([true, '[]']);
});

it('re-runs an effect that asks a held collection for an index', () => {
  const { albums } = new Artist({ name: 'Nina' });
  const seen = watch(() => 0 in albums);
  albums.add(new Album({ name: 'Blue' }));
  expect(seen).toEqual([false, true]);
});

it('does not subscribe an effect to what it only assigns', () => {
  const [nina, blue] = [new Artist({ name: 'Nina' }), new Album({ name: 'Blue' })];
  const runs = watch(() => Object.assign(blue, { name: 'Red', artist: nina }).id);
  blue.name = 'Green';
  blue.artist = null;
  expect([runs.length, blue.name]).toEqual([1, 'Green']);
});

afterEach(() => extensions.close());

it('serves the classes that ask for it by name or that the plugin picks, plain ones too', () => {
  extensions.use(signals({ manages: ({ name }) => name === 'Picked' }));
  const columns = { id: integer().primaryKey() };
  class Named extends entity('a', columns, { instrumentation: 'signals' }) {}
  class Other extends entity('b', columns) {}
  class Picked {
    id = 1;
  }
  mapClass(Picked, table('c', columns));
  for (const object of [new Named({ id: 1 }), new Picked()]) {
    const signal = signalOf(object, 'id');
    const seen = watch(() => signal.value);
    object.id = 2;
    expect(seen).toEqual([1, 2]);
  }
  expect(() => signalOf(new Other({ id: 1 }), 'id')).toThrow('Other has no signals');
  expect(() => signalOf(new Named({ id: 1 }), 'typo')).toThrow('no mapped attribute');
});

suite('signals', [Artist], (t) => {
  async function load(spec = {}) {
    await t.save(new Artist({ name: 'Nina', links: [], albums: [new Album({ name: 'Blue' })] }));
    const session = t.session();
    return [session, await session.query(Artist).with(spec).one()];
  }

  it('flush a write through the signal', async () => {
    const [session, nina] = await load();
    const [name, seen] = [signalOf(nina, 'name'), []];
    onTestFinished(name.subscribe((value) => void seen.push(value)));
    name.value = 'Ella';
    expect(() => Object.assign(name, { value: 5 })).toThrow('Artist.name');
    await session.commit();
    expect([seen, name.peek(), name instanceof Signal, await t.sql('select name from artist')]).toEqual([
      ['Nina', 'Ella'],
      'Ella',
      true,
      [['Ella']],
    ]);
  });

  it('re-run an effect on refresh', async () => {
    const [session, nina] = await load({ albums: true });
    const [name, albums] = [watch(() => nina.name), watch(() => nina.albums.length)];
    await t.sql(`update artist set name = 'Ella'`);
    await t.sql('update album set "artistId" = null');
    await session.refresh(nina);
    expect([name, albums]).toEqual([
      ['Nina', 'Ella'],
      [1, 0],
    ]);
  });

  it('re-run an effect on a generated key and on rollback', async () => {
    const [session, nina] = await load({ albums: true });
    await session.commit();
    const [red, [blue]] = [new Album({ name: 'Red' }), nina.albums];
    const seen = [() => nina.name, () => names(nina.albums).join(), () => typeof red.id, () => blue.artist?.id].map(
      watch,
    );
    nina.name = 'Ella';
    nina.albums.replace([red]);
    await session.flush();
    await session.rollback();
    expect(seen.map((values) => values.filter((value, index) => index === 0 || value !== values[index - 1]))).toEqual([
      ['Nina', 'Ella', 'Nina'],
      ['Blue', 'Red', 'Blue'],
      ['undefined', 'number', 'undefined'],
      [nina.id, undefined, nina.id],
    ]);
  });

  it('re-run an effect when a relationship loads, and when a flush notices an edit in place', async () => {
    const [session, nina] = await load();
    const [albums, links] = [
      watch(() => nina.albums && inspect(nina).isLoaded('albums')),
      watch(() => nina.links.length),
    ];
    await nina.albums;
    nina.links.push('home');
    await session.flush();
    expect([albums, links]).toEqual([
      [false, true],
      [0, 1],
    ]);
  });

  it('re-run an effect when a reference loads', async () => {
    await load();
    const blue = await t.session().query(Album).one();
    const seen = watch(() => blue.artist instanceof Artist);
    await blue.artist;
    expect(seen).toEqual([false, true]);
  });

  it('finish a rollback although an effect throws, and warn of it', async () => {
    const [session, nina] = await load();
    nina.name = 'Ella';
    nina.links = ['home'];
    watch(() => nina.name === 'Nina' && expect.fail('broken'));
    const links = watch(() => nina.links.length);
    // The session that the last test closed may have a warning of its own on the way.
    await new Promise(setImmediate);
    const warned = once(process, 'warning');
    await session.rollback();
    expect([(await warned)[0].code, nina.name, links]).toEqual(['EFFECT_FAILED', 'Nina', [1, 0]]);
  });
});
