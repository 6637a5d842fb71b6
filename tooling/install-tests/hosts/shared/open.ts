import { connect, type Database, type Dialect } from '@athanor/orm';
import { softDelete } from '@athanor/plugin-soft-delete';
import { Note } from './entities';

/** A database that shows only one owner's notes, and keeps the deleted ones. */
export function open(dialect: Dialect): Database {
  const db = connect({ dialect, entities: [Note], plugins: [softDelete({ entities: [Note] })] });
  db.addCriterion(Note, Note.c.owner.eq('me'));
  return db;
}
