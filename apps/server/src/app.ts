import { type Database, type Query, serialize } from '@athanor/orm';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { answerError } from './errors.js';
import { Album, Artist } from './model.js';
import { type SessionEnv, sessionPerRequest } from './session-per-request.js';

const name = z.string().min(1).max(120);
const Key = z.coerce.number().pipe(z.int32());
const Paging = z.object({ size: z.coerce.number().int().min(1).max(100).default(20), after: z.string().optional() });
const NewArtist = z.strictObject({ name, albums: z.array(z.string().min(1).max(160)).default([]) });
const Renaming = z.strictObject({ name, version: z.int32() });

const WITH_ALBUMS = { albums: true } as const;

async function bodyOf<Shape>(c: Context, schema: z.ZodType<Shape>): Promise<Shape> {
  const body = await c.req.json().catch(() => {
    throw new HTTPException(400, { message: 'The body is not JSON.' });
  });
  return schema.parse(body);
}

function artistOf(c: Context<SessionEnv>): Query<Artist> {
  return c.var.session.query(Artist).where(Artist.c.id.eq(Key.parse(c.req.param('id'))));
}

export function createApp(db: Database): Hono<SessionEnv> {
  const app = new Hono<SessionEnv>();
  app.onError(answerError);
  app.use(bodyLimit({ maxSize: 100_000 }), sessionPerRequest(db));

  app.get('/artists', async (c) => {
    const query = c.var.session.query(Artist).orderBy(Artist.c.name).with(WITH_ALBUMS);
    const { items, next } = await query.page(Paging.parse(c.req.query()));
    return c.json({ items: serialize(items, WITH_ALBUMS), next });
  });

  app.post('/artists', async (c) => {
    const { name, albums } = await bodyOf(c, NewArtist);
    const artist = c.var.session.add(new Artist({ name, albums: albums.map((title) => new Album({ title })) }));
    await c.var.session.commit();
    return c.json(serialize(artist, WITH_ALBUMS), 201);
  });

  app.get('/artists/:id', async (c) => c.json(serialize(await artistOf(c).with(WITH_ALBUMS).one(), WITH_ALBUMS)));

  app.patch('/artists/:id', async (c) => {
    const { name, version } = await bodyOf(c, Renaming);
    const artist = await artistOf(c).one();
    // An assigned version is the one that the update expects to find.
    artist.version = version;
    artist.name = name;
    await c.var.session.commit();
    return c.json(serialize(artist));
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

  return app;
}
