import { entity, integer, manyToMany, manyToOne, oneToMany, subentity, table, varchar } from '@athanor/orm';

/** A model with each kind of join and of inheritance. Every row says whose it is. */
export function defineOffice() {
  const common = () => ({ id: integer().primaryKey(), name: varchar(20), org: varchar(9) });
  class Folder extends entity('folder', {
    ...common(),
    docs: () => oneToMany(Doc, { backref: 'folder', orderBy: () => Doc.c.id }),
  }) {}
  class Doc extends entity(
    'doc',
    {
      ...common(),
      kind: varchar(9).discriminator(),
      body: varchar(20).nullable().deferred(),
      folderId: integer()
        .nullable()
        .index()
        .references(() => Folder.c.id),
      folder: () => manyToOne(Folder, { backref: 'docs' }),
      tags: () => manyToMany(Tag, { through: docTag, backref: 'docs', orderBy: () => Tag.c.id }),
    },
    { identity: 'doc' },
  ) {}
  class Memo extends subentity(Doc, { urgency: integer() }, { identity: 'memo' }) {}
  class Report extends subentity(Doc, { summary: varchar(20) }, { identity: 'report', table: 'report' }) {}
  class Tag extends entity('tag', { ...common(), docs: () => manyToMany(Doc, { through: docTag, backref: 'tags' }) }) {}
  const docTag = table('doc_tag', {
    docId: integer()
      .primaryKey()
      .references(() => Doc.c.id),
    tagId: integer()
      .primaryKey()
      .references(() => Tag.c.id),
  });

  /** A folder with a doc, a memo and a report that share a tag, with keys from `first` on. */
  function fill(org, first = 1) {
    const row = (name, offset = 0) => ({ id: first + offset, name: `${org} ${name}`, org });
    const tags = [new Tag(row('tag'))];
    const docs = [
      new Doc({ ...row('doc'), body: `${org} body`, tags }),
      new Memo({ ...row('memo', 1), urgency: 1, tags }),
      new Report({ ...row('report', 2), summary: `${org} summary`, tags }),
    ];
    return new Folder({ ...row('folder'), docs });
  }
  return { Folder, Doc, Memo, Report, Tag, docTag, fill };
}

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
