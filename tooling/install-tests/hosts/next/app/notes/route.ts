import { db } from '../../lib/db';
import { listNotes } from '../../lib/notes';

export const GET = async () => Response.json(await db.withSession(() => listNotes(db)));
