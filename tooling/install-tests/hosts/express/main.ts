import { finished } from 'node:stream';
import express from 'express';
import { db } from './lib/db';
import { addNote, deleteNote, listNotes } from './lib/notes';

const app = express();
app.use((_request, response, next) =>
  db.withSession(() => {
    next();
    return new Promise((resolve) => finished(response, resolve));
  }),
);
app.get('/notes', async (_request, response) => response.json(await listNotes(db)));
app.post('/notes/:title', async (request, response) => {
  await addNote(db, request.params.title);
  response.sendStatus(204);
});
app.delete('/notes/:title', async (request, response) => {
  await deleteNote(db, request.params.title);
  response.sendStatus(204);
});
app.listen(Number(process.env.PORT), '127.0.0.1');
