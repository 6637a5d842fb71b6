import { Database, NoResultError } from '@athanor/orm';
import { postgres } from '@athanor/postgres';
import { deleteNote, listNotes } from './lib/notes';
import { open } from './lib/open';

const db = open(postgres(process.env.DATABASE_URL!));
afterAll(() => db.close());

test('reads under the criteria', async () => {
  expect(db).toBeInstanceOf(Database);
  expect(await db.withSession(() => listNotes(db))).toEqual(['edit-0 mine']);
  await expect(db.withSession(() => deleteNote(db, 'theirs'))).rejects.toThrow(NoResultError);
});
