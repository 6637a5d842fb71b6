import { db } from '../../../lib/db';
import { addNote, deleteNote } from '../../../lib/notes';

type Context = { params: Promise<{ title: string }> };

export async function POST(_request: Request, { params }: Context) {
  const { title } = await params;
  await db.withSession(() => addNote(db, title));
  return new Response(null, { status: 204 });
}

export async function DELETE(_request: Request, { params }: Context) {
  const { title } = await params;
  await db.withSession(() => deleteNote(db, title));
  return new Response(null, { status: 204 });
}
