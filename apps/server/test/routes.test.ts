// The way to test an application: the tables are made once, and each test runs under rolledBack.
import { mysqlPlugin } from '@athanor/mysql';
import { connect } from '@athanor/orm';
import { postgresPlugin } from '@athanor/postgres';
import { sqlitePlugin } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, aroundEach, beforeAll, expect, it } from 'vitest';
import { createApp } from '../src/app.js';
import { Artist } from '../src/model.js';

describeDatabases('the routes', (scratch) => {
  let db;
  let app;
  beforeAll(async () => {
    db = connect({ url: scratch.url, plugins: [sqlitePlugin(), postgresPlugin(), mysqlPlugin()], entities: [Artist] });
    await db.createAll();
    app = createApp(db);
  });
  aroundEach((test) => db.rolledBack(test));
  afterAll(async () => {
    await db.close();
    expect(await scratch.sql('select 1 from artist')).toEqual([]);
  });

  async function ask(method, path, body = undefined, viewer = undefined) {
    const headers = { 'Content-Type': 'application/json', ...(viewer && { 'X-Listener': viewer.id }) };
    const response = await app.request(path, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, body: response.status === 204 ? null : await response.json() };
  }
  const create = async (path, body) => (await ask('POST', path, body)).body;
  const feed = async (query, viewer) => (await ask('GET', `/artists?${query}`, undefined, viewer)).body;
  const names = ({ items }) => items.map(({ name }) => name);

  it('filter, sort and page the feed, with counts and a flag for the viewer', async () => {
    const [jazz, ada, bo] = [
      await create('/genres', { name: 'jazz' }),
      await create('/listeners', { name: 'Ada' }),
      await create('/listeners', { name: 'Bo' }),
    ];
    const nina = await create('/artists', {
      name: 'Nina',
      genres: [jazz.id],
      albums: [{ title: 'Blue' }, { title: 'Red' }],
    });
    const [otis] = [await create('/artists', { name: 'Otis' }), await create('/artists', { name: 'Etta' })];
    for (const [artist, fan] of [
      [otis, ada],
      [otis, bo],
      [otis, bo],
      [nina, bo],
      [nina, ada],
    ]) {
      expect((await ask('PUT', `/artists/${artist.id}/follow`, undefined, fan)).status).toBe(204);
    }
    await ask('DELETE', `/artists/${nina.id}/follow`, undefined, ada);

    const first = await feed('sort=fans&size=2&total=true', ada);
    expect(first).toMatchObject({
      total: 3,
      previous: null,
      items: [
        { name: 'Otis', albumCount: 0, fanCount: 2, followed: true, genres: [] },
        { name: 'Nina', albumCount: 2, fanCount: 1, followed: false, genres: [jazz] },
      ],
    });
    const second = await feed(`sort=fans&size=2&after=${first.next}`);
    expect(second).toMatchObject({ items: [{ name: 'Etta', followed: false }], next: null });
    expect(names(await feed(`sort=fans&size=2&before=${second.previous}`))).toEqual(['Otis', 'Nina']);
    expect([names(await feed('search=T')), names(await feed('genre=jazz'))]).toEqual([['Etta', 'Otis'], ['Nina']]);
  });

  it('patch what is named, and advance the version also when only albums change', async () => {
    const { id, albums } = await create('/artists', { name: 'Nina', albums: ['Blue', 'Red'] });
    const changes = { version: 1, albums: [{ id: albums[0].id, title: 'Navy' }, { title: 'Green' }] };
    const patched = await ask('PATCH', `/artists/${id}`, changes);
    expect(patched.body).toMatchObject({
      name: 'Nina',
      version: 2,
      albums: [{ id: albums[0].id, title: 'Navy' }, { title: 'Green' }],
    });
    expect((await ask('PATCH', `/artists/${id}`, { version: 1, albums: [] })).status).toBe(409);
    expect(await ask('GET', `/artists/${id}`)).toEqual(patched);
  });

  it('answer 400 with the path of each issue, and change nothing', async () => {
    const [nina, otis] = [
      await create('/artists', { name: 'Nina' }),
      await create('/artists', { name: 'Otis', albums: ['Soul'] }),
    ];
    const issuesOf = async (...request) => {
      const { status, body } = await ask(...request);
      return [status, ...body.issues.map(({ path }) => path.join('.'))];
    };
    const patch = (changes) => issuesOf('PATCH', `/artists/${nina.id}`, { version: 1, ...changes });
    expect(await patch({ name: 5, fans: [] })).toEqual([400, 'name', 'fans']);
    expect(await patch({ name: 'Ida', genres: [99], albums: [{ id: otis.albums[0].id }] })).toEqual([
      400,
      'genres.0',
      'albums.0',
    ]);
    expect(await patch({ name: 'Ida', albums: [{ title: '' }] })).toEqual([400, 'albums.0.title']);
    expect(await issuesOf('POST', '/genres', { id: 1 })).toEqual([400, 'id', 'name']);
    expect((await ask('GET', `/artists/${nina.id}`)).body).toEqual(nina);
  });
});
