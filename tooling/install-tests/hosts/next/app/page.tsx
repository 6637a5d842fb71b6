import { db } from '../lib/db';
import { Note } from '../lib/entities';
import { addNote, listNotes } from '../lib/notes';
import { Titles } from './titles';

async function add(form: FormData) {
  'use server';
  await db.withSession(() => addNote(db, String(form.get('title'))));
}

export default async function Page() {
  const labels = await db.withSession(() => listNotes(db));
  const notes = await db.withSession((session) => session.query(Note).with({ folder: true }).plain().all());
  return (
    <form action={add}>
      <output>{labels.join(', ')}</output>
      <input name="title" />
      <Titles notes={notes} />
    </form>
  );
}
