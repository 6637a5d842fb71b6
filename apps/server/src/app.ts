import { type Database, flagModified, inputSchema, type Query, serialize } from '@athanor/orm';
import { sValidator } from '@hono/standard-validator';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { answerError, answerIssues } from './errors.js';
import { FeedOptions, feed } from './feed.js';
import { Artist, Genre, Listener } from './model.js';
import { type SessionEnv, sessionPerRequest } from './session-per-request.js';

/** All that a request may set. It cannot reach an artist's key or fans, or another artist's albums. */
const EDITABLE = { name: true, genres: true, albums: { title: true } } as const;
const SHOWN = { albums: true, genres: true } as const;

const Key = z.coerce.number().pipe(z.int32());
const Versioned = z.looseObject({ version: z.int32() });
/** An album may be given as just its title. */
const AlbumInput = z.union([z.string().transform((title) => ({ title })), z.unknown()]);
const NewArtist = z.looseObject({ albums: z.array(AlbumInput).optional() });

function bodyOf(c: Context): Promise<unknown> {
  return c.req.json().catch(() => {
    throw new HTTPException(400, { message: 'The body is not JSON.' });
  });
}

function artistOf(c: Context<SessionEnv>): Query<Artist> {
  return c.var.session.query(Artist).where(Artist.c.id.eq(Key.parse(c.req.param('id'))));
}

/** A real application takes this from its authentication. */
const viewerOf = (c: Context): number | undefined => Key.optional().parse(c.req.header('X-Listener'));

export function createApp(db: Database): Hono<SessionEnv> {
  const app = new Hono<SessionEnv>();
  app.onError(answerError);
  app.use(bodyLimit({ maxSize: 100_000 }), sessionPerRequest(db));

  app.get('/artists', async (c) => c.json(await feed(c.var.session, FeedOptions.parse(c.req.query()), viewerOf(c))));

  app.get('/artists/:id', async (c) => c.json(await artistOf(c).with(SHOWN).plain().one()));

  app.post('/artists', async (c) => {
    const artist = await c.var.session.create(Artist, NewArtist.parse(await bodyOf(c)), EDITABLE);
    await c.var.session.commit();
    return c.json(serialize(artist, SHOWN), 201);
  });

  app.patch('/artists/:id', async (c) => {
    const { version, ...changes } = Versioned.parse(await bodyOf(c));
    const artist = await artistOf(c).with(SHOWN).one();
    await c.var.session.assign(artist, changes, EDITABLE);
    // An assigned version is the one that the update expects to find. There must be an update, even if only albums change.
    artist.version = version;
    flagModified(artist, 'name');
    await c.var.session.commit();
    return c.json(serialize(artist, SHOWN));
  });

  app.on(['PUT', 'DELETE'], '/artists/:id/follow', async (c) => {
    const viewer = viewerOf(c);
    const listener = viewer !== undefined && (await c.var.session.get(Listener, viewer));
    if (!listener) throw new HTTPException(401, { message: 'Name a listener in the header X-Listener.' });
    const { fans } = await artistOf(c).one();
    // Neither loads the other fans.
    if (c.req.method === 'PUT') fans.add(listener);
    else fans.remove(listener);
    await c.var.session.commit();
    return c.body(null, 204);
  });

  app.get('/artists/:id/delete-preview', async (c) => c.json(await c.var.session.planDelete(await artistOf(c).one())));

  app.delete('/artists/:id', async (c) => {
    const version = Key.parse(c.req.query('version'));
    const artist = await artistOf(c).one();
    artist.version = version;
    c.var.session.delete(artist);
    await c.var.session.commit();
    return c.body(null, 204);
  });

  for (const [path, Class] of [
    ['/genres', Genre],
    ['/listeners', Listener],
  ] as const) {
    // The same allow-list, as a Standard Schema for Hono's validator, gives the handler a typed body.
    app.post(path, sValidator('json', inputSchema(Class, { name: true }), answerIssues), async (c) => {
      const created = await c.var.session.create(Class, c.req.valid('json'), { name: true });
      await c.var.session.commit();
      return c.json(serialize(created), 201);
    });
  }

  return app;
}
