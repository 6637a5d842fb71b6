import type { Database } from '@athanor/orm';
import { Hono } from 'hono';
import { addNote, deleteNote, listNotes } from './notes';

export function createApp(db: Database): Hono {
  const app = new Hono();
  app.use((_, next) => db.withSession(next));
  app.get('/notes', async (c) => c.json(await listNotes(db)));
  app.post('/notes/:title', async (c) => {
    await addNote(db, c.req.param('title'));
    return c.body(null, 204);
  });
  app.delete('/notes/:title', async (c) => {
    await deleteNote(db, c.req.param('title'));
    return c.body(null, 204);
  });
  app.onError((error, c) => c.json({ name: error.name, message: error.message }, 500));
  return app;
}
