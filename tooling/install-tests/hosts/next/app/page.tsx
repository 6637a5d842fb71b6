import { db } from '../lib/db';
import { addNote, listNotes } from '../lib/notes';

async function add(form: FormData) {
  'use server';
  await db.withSession(() => addNote(db, String(form.get('title'))));
}

export default async function Page() {
  const labels = await db.withSession(() => listNotes(db));
  return (
    <form action={add}>
      <output>{labels.join(', ')}</output>
      <input name="title" />
    </form>
  );
}
