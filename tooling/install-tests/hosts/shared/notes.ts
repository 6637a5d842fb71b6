// Each function finds the request's session by itself, as a service does.
import type { Database } from '@athanor/orm';
import { Note } from './entities';

export async function listNotes(db: Database): Promise<string[]> {
  const notes = await db.currentSession()!.query(Note).orderBy(Note.c.id).all();
  return notes.map(({ label }) => label);
}

export async function addNote(db: Database, title: string): Promise<void> {
  db.currentSession()!.add(new Note({ owner: 'me', title }));
  await db.currentSession()!.commit();
}

export async function deleteNote(db: Database, title: string): Promise<void> {
  const session = db.currentSession()!;
  session.delete(await session.query(Note).where(Note.c.title.eq(title)).one());
  await session.commit();
}
