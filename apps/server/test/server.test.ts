import { listen } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { Artist } from '../src/model.js';
import { startServer } from '../src/server.js';

describeDatabases('the server', (scratch) => {
  let server;
  beforeAll(async () => {
    server = await startServer(scratch.url, 0);
  });
  afterEach(async () => {
    expect(server.db.engine.connections).toEqual({ inUse: 0, waiting: 0 });
    for (const table of ['album', 'artist']) await scratch.sql(`delete from ${table}`);
  });
  afterAll(() => server.close());

  async function ask(method, path, body = undefined, signal = undefined) {
    const text = typeof body === 'object' ? JSON.stringify(body) : body;
    const response = await fetch(server.url + path, { method, body: text, signal });
    return { status: response.status, body: response.status === 204 ? null : await response.json() };
  }
  const create = async (name, ...albums) => (await ask('POST', '/artists', { name, albums })).body;

  it('saves an artist with its albums, and reads it back', async () => {
    const created = await ask('POST', '/artists', { name: 'Nina', albums: ['Blue'] });
    expect(created).toMatchObject({ status: 201, body: { name: 'Nina', version: 1, albums: [{ title: 'Blue' }] } });
    expect(await ask('GET', `/artists/${created.body.id}`)).toEqual({ status: 200, body: created.body });
    expect(await ask('POST', '/artists', { name: 'Nina', albums: ['Red'] })).toMatchObject({ status: 409 });
    expect(await scratch.sql('select title from album')).toEqual([['Blue']]);
  });

  it('pages in two statements, and neither skips nor repeats when a row is added meanwhile', async () => {
    await Promise.all([...'BCDEF'].map((name) => create(name, 'One', 'Two')));
    const sent = vi.fn();
    const stop = listen(server.db, 'statement', sent);
    const pages = [(await ask('GET', '/artists?size=2')).body];
    stop();
    expect(sent).toHaveBeenCalledTimes(2);
    await create('A');
    while (pages.at(-1).next) pages.push((await ask('GET', `/artists?size=2&after=${pages.at(-1).next}`)).body);
    expect(pages.map(({ items }) => items.map(({ name, albums }) => name + albums.length).join())).toEqual([
      'B2,C2',
      'D2,E2',
      'F2',
    ]);
  });

  it('previews a delete without making it, and then deletes just that', async () => {
    const [{ id, albums }] = [await create('Nina', 'Blue', 'Red'), await create('Ada', 'Green')];
    const { body } = await ask('GET', `/artists/${id}/delete-preview`);
    expect(body.deletes.map(({ entity, cause }) => [entity, cause]).sort()).toEqual(
      [...albums.map((album) => [`Album ${album.id}`, `Artist ${id}`]), [`Artist ${id}`, undefined]].sort(),
    );
    expect(await scratch.sql('select title from album')).toHaveLength(3);
    expect((await ask('DELETE', `/artists/${id}?version=1`)).status).toBe(204);
    expect(await scratch.sql('select title from album')).toEqual([['Green']]);
  });

  it('answers 409 to a stale version, and lets one of several writers win', async () => {
    const { id } = await create('Nina', 'Blue');
    const answers = await Promise.all(
      [...'ABCDEF'].map((name) => ask('PATCH', `/artists/${id}`, { name, version: 1 })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409, 409, 409]);
    const winner = answers.find(({ status }) => status === 200).body;
    expect(await ask('DELETE', `/artists/${id}?version=1`)).toMatchObject({
      status: 409,
      body: { code: 'STALE_DATA' },
    });
    expect(await scratch.sql('select name, version from artist')).toEqual([[winner.name, 2]]);
    expect(await scratch.sql('select title from album')).toEqual([['Blue']]);
  });

  it.each([
    [404, 'GET', '/artists/999999'],
    [400, 'GET', '/artists/abc'],
    [400, 'GET', '/artists?size=0'],
    [400, 'GET', '/artists?after=nonsense'],
    [400, 'DELETE', '/artists/1'],
    [400, 'POST', '/artists', '{'],
    [400, 'POST', '/artists', { name: { $ne: null } }],
    [400, 'POST', '/artists', { name: 'Nina', id: 1 }],
    [400, 'POST', '/artists', { name: '\0' }],
    [400, 'POST', '/artists', { name: '' }],
    [400, 'PATCH', '/artists/1', { name: 'Nina' }],
  ])('answers %i to %s %s (%#)', async (status, method, path, body) => {
    const answer = await ask(method, path, body);
    expect(answer).toMatchObject({ status, body: { code: expect.any(String), message: expect.any(String) } });
    expect(JSON.stringify(answer)).not.toMatch(/select |insert /);
  });

  it.skipIf(scratch.kind === 'sqlite')('cancels the statement of a client that leaves', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const { id } = await create('Nina');
    await using blocker = server.db.session();
    await blocker.get(Artist, id, { forUpdate: true });
    const leaving = new AbortController();
    const stop = listen(server.db, 'statement', ({ sql }) => sql.startsWith('update') && leaving.abort());
    await expect(ask('PATCH', `/artists/${id}`, { name: 'Bo', version: 1 }, leaving.signal)).rejects.toThrow(/abort/);
    await vi.waitFor(
      () => expect(logged).toHaveBeenCalledWith(expect.objectContaining({ code: 'STATEMENT_CANCELLED' })),
      9000,
    );
    stop();
    logged.mockRestore();
    await blocker.rollback();
    expect(await scratch.sql('select name from artist')).toEqual([['Nina']]);
  });
});
