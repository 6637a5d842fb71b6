import { entity, integer, manyToOne, oneToMany, text, timestamp } from '@athanor/orm';

export class Folder extends entity('folder', {
  id: integer().primaryKey().generated(),
  name: text(),
  notes: () => oneToMany(Note, { backref: 'folder' }),
}) {}

export class Note extends entity('note', {
  id: integer().primaryKey().generated(),
  owner: text(),
  title: text(),
  deletedAt: timestamp().nullable(),
  folderId: integer()
    .nullable()
    .references(() => Folder.c.id),
  folder: () => manyToOne(Folder, { backref: 'notes' }),
}) {
  /** The tests edit this line, to make the host reload the file. */
  get label(): string {
    return `edit-0 ${this.title}`;
  }
}
