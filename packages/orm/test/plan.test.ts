import { entity, inspect, listen, PendingKey, text, varchar } from '@athanor/orm';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { Album, Artist, id, named, Site, Studio, saveMusic, Tag, Track } from './support/music.js';
import { names, suite } from './support/suite.js';

class Log extends entity('log', { id: id(), name: varchar(80), secret: text().default('hush').hidden() }) {}

suite('the plan', [Artist, Log], (t) => {
  let session;
  const get = (Class, name, spec) => named(session, Class, name, spec);
  const entitiesOf = (entries) => names(entries.map(({ entity: object }) => object));
  beforeEach(async () => {
    await saveMusic(t);
    session = t.session();
  });

  it('reports orphans, their cascades and their links with the chain of reasons, and writes nothing', async () => {
    const bo = await get(Artist, 'Bo', { albums: { tags: true, tracks: true } });
    const [brass] = bo.albums;
    bo.albums.replace([]);
    let plan;
    expect(await t.writes(async () => (plan = await session.plan()))).toEqual([]);
    const [first, second] = brass.tracks.map((track) => track.id);
    expect(String(plan).split('\n')).toEqual([
      `delete Album ${brass.id}, orphaned from Artist.albums`,
      `  delete Track ${first}, cascaded from Album.tracks`,
      `  delete Track ${second}, cascaded from Album.tracks`,
      `  unlink album_tag (albumId: ${brass.id}, tagId: ${brass.tags[0].id}), Album ${brass.id} is deleted`,
    ]);
    expect(plan.deletes[1].reasons).toEqual([
      'cascaded from Album.tracks',
      `Album ${brass.id}: orphaned from Artist.albums`,
    ]);
  });

  it('gives each object one entry with its changes, and a key that is yet to be generated', async () => {
    const amber = await get(Album, 'Amber');
    Object.assign(amber, { year: 1, studio: new Studio({ name: 'S' }) }).tags.add(new Tag({ name: 'new' }));
    const plan = await session.plan();
    expect([entitiesOf(plan.inserts), entitiesOf(plan.updates), plan.deletes]).toEqual([['S', 'new'], ['Amber'], []]);
    expect(plan.updates[0].changes).toEqual({
      year: { from: 1990, to: 1 },
      studioId: { from: null, to: expect.any(PendingKey) },
    });
    expect(plan.updates[0].changes.studioId.to.entity).toBe(amber.studio);
    expect(plan.links).toMatchObject([{ kind: 'insert', table: 'album_tag', reason: 'added to Album.tags' }]);
    expect(String(plan)).toContain(
      `update Album ${amber.id} (year: 1990 → 1, studioId: null → <id of new Studio>), changed`,
    );
  });

  it('answers what a delete would do, and leaves the session as it was', async () => {
    const ada = await get(Artist, 'Ada');
    const plan = await session.planDelete(ada);
    expect([entitiesOf(plan.deletes), entitiesOf(plan.updates), plan.links.length]).toEqual([
      ['Ada', 'Amber', 'Azure', 'Amber 1', 'Amber 2', 'Azure 1', 'Azure 2'],
      ['ada.test'],
      3,
    ]);
    expect(plan.updates[0]).toMatchObject({
      reason: 'Site.artist set to null, since its target is deleted',
      cause: plan.deletes[0],
    });
    expect([plan.updates[0].entity.artist, inspect(ada).isLoaded('albums'), session.deleted.size]).toEqual([
      ada,
      false,
      0,
    ]);
    expect([String(await session.plan()), await t.writes(() => session.commit())]).toEqual(['nothing to write', []]);
  });

  it('prints as JSON and as Mermaid, with hidden values masked and text escaped', async () => {
    session.add(new Log({ name: '"]; <b>' }));
    session.delete(await get(Album, 'Brass'));
    session.add(new Log({ name: 'x' }));
    const plan = await session.plan();
    const data = JSON.parse(JSON.stringify(plan));
    expect(data.inserts).toEqual([
      { entity: 'new Log', changes: { name: { to: 'x' }, secret: { to: '[hidden]' } }, reason: 'added to the session' },
    ]);
    expect(data.deletes[1].cause).toBe(data.deletes[0].entity);
    session.add(new Log({ name: '"]; <b>' }));
    const graph = (await session.plan()).toMermaid();
    expect(graph).toMatch(/^flowchart TD\n[\s\S]*n2 --> n3/);
    expect(graph).not.toMatch(/<b>|hush|"\];/);
  });

  it('is extended by what a flushPlan listener adds, for later listeners too', async () => {
    const seen = [];
    listen(session, 'flushPlan', async ({ plan }) => {
      await session.query(Log).count();
      for (const { entity: object, reason } of plan.deletes)
        if (reason.startsWith('orphaned')) session.add(new Log({ name: object.name }));
    });
    listen(session, 'flushPlan', ({ plan }) => seen.push(plan));
    listen(session, 'afterFlush', ({ plan }) => seen.push(plan));
    (await get(Artist, 'Ada', { albums: true })).albums.clear();
    await session.commit();
    expect([seen.length, seen[0] === seen[1], entitiesOf(seen[0].inserts)]).toEqual([2, true, ['Amber', 'Azure']]);
    expect(await t.sql('select name from log order by id')).toEqual([['Amber'], ['Azure']]);
  });

  it('is vetoed by a flushPlan listener that throws, before any write', async () => {
    listen(session, 'flushPlan', () => Promise.reject(new Error('No')));
    session.delete(await get(Artist, 'Ada'));
    expect(await t.writes(() => expect(session.commit()).rejects.toThrow('No'))).toEqual([]);
  });

  it('fires the flush events in order, for orphans too', async () => {
    const seen = [];
    for (const name of [
      'beforeCommit',
      'beforeFlush',
      'flushPlan',
      'afterFlush',
      'afterCommit',
      'beforeRollback',
      'afterRollback',
    ]) {
      listen(session, name, async () => seen.push(await name));
    }
    for (const name of ['Insert', 'Update', 'Delete'].flatMap((kind) => [`before${kind}`, `after${kind}`])) {
      onTestFinished(
        listen(Track, name, ({ entity: track }) => seen.push(`${name} ${track.name}${track.id ? '' : ' without key'}`)),
      );
    }
    const { tracks } = await get(Album, 'Brass', { tracks: true });
    tracks[0].name = 'kept';
    tracks.splice(1, 1, new Track({ name: 'new' }));
    await session.commit();
    await session.rollback();
    expect(seen).toEqual([
      ...[
        'beforeCommit',
        'beforeFlush',
        'beforeInsert new without key',
        'beforeUpdate kept',
        'beforeDelete Brass 2',
        'flushPlan',
      ],
      ...[
        'afterInsert new',
        'afterUpdate kept',
        'afterDelete Brass 2',
        'afterFlush',
        'afterCommit',
        'beforeRollback',
        'afterRollback',
      ],
    ]);
  });

  it('writes what listeners change, before a write in the same statement and after it in another round', async () => {
    listen(session, 'beforeInsert', async ({ entity: object }) => {
      if (object instanceof Site) object.name += ` of ${(await object.artist).name}`;
    });
    listen(session, 'afterInsert', async ({ entity: object }) => {
      if (object instanceof Site) session.add(new Log({ name: `${object.name} is ${object.id}` }));
      await session.flush();
    });
    const site = session.add(new Site({ name: 'Home', artistId: (await named(t.session(), Artist, 'Cy')).id }));
    expect((await t.writes(() => session.flush())).map((text) => text.slice(0, 15))).toEqual([
      'insert into sit',
      'insert into log',
    ]);
    expect((await session.query(Log).one()).name).toBe(`Home of Cy is ${site.id}`);
  });

  it('gives up on listeners that never stop changing the session', async () => {
    listen(session, 'afterInsert', () => session.add(new Log({ name: 'again' })));
    session.add(new Log({ name: 'once' }));
    await expect(session.flush()).rejects.toMatchObject({ code: 'FLUSH_UNSETTLED' });
  });

  it('refuses a commit from a flush listener, and allows one after the commit', async () => {
    listen(session, 'afterCommit', () => session.add(new Log({ name: 'after' })) && session.commit(), { once: true });
    await session.commit();
    expect(await t.sql('select name from log')).toEqual([['after']]);
    listen(session, 'beforeFlush', () => session.commit());
    session.add(new Log({ name: 'x' }));
    await expect(session.flush()).rejects.toMatchObject({ code: 'INSIDE_LISTENER' });
  });
});
