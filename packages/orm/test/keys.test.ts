import {
  blob,
  customType,
  date,
  entity,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  subentity,
  table,
  text,
  timestamp,
  varchar,
} from '@athanor/orm';
import { expect, it } from 'vitest';
import { id } from './support/music.js';
import { names, suite } from './support/suite.js';

class Org extends entity('org', {
  id: id(),
  folders: () => oneToMany(Folder, { backref: 'org', cascade: 'all' }),
  settings: () => oneToOne(Settings, { backref: 'org', deleteOrphan: true }).nullable(),
}) {}
class Settings extends entity('settings', {
  orgId: integer()
    .primaryKey()
    .references(() => Org.c.id),
  name: text(),
  org: () => oneToOne(Org, { backref: 'settings' }),
}) {}
class Folder extends entity(
  'folder',
  {
    orgId: integer().references(() => Org.c.id),
    name: varchar(9),
    parentName: varchar(9).nullable(),
    org: () => manyToOne(Org, { backref: 'folders' }),
    parent: () => manyToOne(Folder, { backref: 'children' }).nullable(),
    children: () => oneToMany(Folder, { backref: 'parent' }),
    shortcuts: () => manyToMany(Folder, { through: shortcut, foreignKey: () => shortcut.c.fromName }),
  },
  {
    primaryKey: ['orgId', 'name'],
    foreignKeys: [{ columns: ['orgId', 'parentName'], references: () => [Folder.c.orgId, Folder.c.name] }],
  },
) {}
const shortcut = table(
  'shortcut',
  { orgId: integer(), fromName: varchar(9), toName: varchar(9) },
  {
    primaryKey: ['orgId', 'fromName', 'toName'],
    foreignKeys: ['fromName', 'toName'].map((name) => ({
      columns: ['orgId', name],
      references: () => [Folder.c.orgId, Folder.c.name],
    })),
  },
);

suite('foreign keys that share a column', [Org], (t) => {
  const saveTree = async () => {
    const leaf = new Folder({ name: 'leaf' });
    const root = new Folder({ name: 'root', children: [leaf], shortcuts: [leaf] });
    const org = new Org({ folders: [leaf, root], settings: new Settings({ name: 'old' }) });
    await t.save(org);
    return org;
  };

  it('hands a generated key down through both, and into a link table', async () => {
    const org = await saveTree();
    expect(await t.sql('select * from folder order by name')).toEqual([
      [org.id, 'leaf', 'root'],
      [org.id, 'root', null],
    ]);
    expect(await t.sql('select * from shortcut')).toEqual([[org.id, 'root', 'leaf']]);
    const root = await t
      .session()
      .get(Folder, [org.id, 'root'], { with: { children: { org: true }, shortcuts: { $strategy: 'joined' } } });
    expect([names(root.children), names(root.shortcuts), root.children[0].org.id]).toEqual([
      ['leaf'],
      ['leaf'],
      org.id,
    ]);
  });

  it('clears only its own column when one reference goes', async () => {
    const org = await saveTree();
    await t.db.transaction(async (session) => session.delete(await session.get(Folder, [org.id, 'root'])));
    expect(await t.sql('select * from folder')).toEqual([[org.id, 'leaf', null]]);
  });

  it('takes the shared column from the other reference of a new object', async () => {
    const { id: key } = await saveTree();
    const session = t.session();
    const org = await session.get(Org, key, { with: { folders: true } });
    const added = session.add(new Folder({ name: 'new', parent: org.folders[0] }));
    expect([added.org, names(org.folders)]).toEqual([org, ['leaf', 'root', 'new']]);
    session.delete(org);
    await session.commit();
    expect([await t.sql('select * from folder'), await t.sql('select * from settings')]).toEqual([[], []]);
  });

  it('replaces a one-to-one whose key is its foreign key', async () => {
    const { id: key } = await saveTree();
    await t.db.transaction(async (session) =>
      Object.assign(await session.get(Org, key), { settings: new Settings({ name: 'new' }) }),
    );
    expect(await t.sql('select * from settings')).toEqual([[key, 'new']]);
  });
});

const point = customType({
  name: 'point',
  base: varchar(20),
  encode: ({ x, y }) => `${x},${y}`,
  decode: (stored) => ({ x: Number(stored.split(',')[0]), y: Number(stored.split(',')[1]) }),
});
const KEYS = {
  timestamp: [timestamp(), () => new Date('2020-01-02T03:04:05.678Z')],
  date: [date(), () => '2020-01-02'],
  custom: [point, () => ({ x: 1, y: 2 })],
  blob: [blob(), () => Uint8Array.of(0, 255)],
};

for (const [kind, [type, make]] of Object.entries(KEYS)) {
  class Parent extends entity('parent', {
    key: type.primaryKey(),
    name: text(),
    children: () => oneToMany(Child, { backref: 'parent', cascade: 'all' }),
  }) {}
  class Child extends entity('child', {
    id: id(),
    parentKey: type.references(() => Parent.c.key),
    parent: () => manyToOne(Parent, { backref: 'children' }),
  }) {}

  suite(
    `a ${kind} key`,
    [Parent],
    (t) => {
      it('identifies one object, relates it and deletes it', async () => {
        await t.save(new Parent({ key: make(), name: 'a', children: [new Child()] }));
        const session = t.session();
        const parent = await (await session.query(Child).one()).parent;
        expect([await session.get(Parent, make()), (await parent.children).length, inspect(parent).identity]).toEqual([
          parent,
          1,
          [make()],
        ]);
        parent.name = 'b';
        expect(await t.writes(() => session.commit())).toHaveLength(1);
        session.delete(parent);
        await session.commit();
        expect(await t.sql('select id from child')).toEqual([]);
      });
      // MySQL cannot index a whole blob.
    },
    { kinds: kind === 'blob' ? ['sqlite', 'postgres'] : undefined },
  );
}

class Pet extends entity(
  'pet',
  { code: varchar(9).primaryKey(), kind: varchar(9).discriminator() },
  { abstract: true },
) {}
const [Cat, Dog] = ['lives', 'tricks'].map(
  (key) => class Twin extends subentity(Pet, { [key]: integer() }, { identity: key }) {},
);
class Fish extends subentity(Pet, { fins: integer() }, { table: 'fish', identity: 'fish' }) {}

suite('keys in a hierarchy', [Cat, Dog, Fish], (t) => {
  it("writes each class's own column, though the classes have one name", async () => {
    const [cat, dog] = [new Cat({ code: 'c', lives: 9 }), new Dog({ code: 'd', tricks: 1 })];
    await t.save(cat, dog);
    await t.save(Object.assign(cat, { lives: 8 }), Object.assign(dog, { tricks: 2 }));
    expect(await t.sql('select lives, tricks from pet order by code')).toEqual([
      [8, null],
      [null, 2],
    ]);
  });

  it('changes the key of a joined object together with its own column', async () => {
    const fish = new Fish({ code: 'f', fins: 1 });
    await t.save(fish);
    await t.save(Object.assign(fish, { code: 'g', fins: 2 }));
    expect(await t.sql('select * from fish')).toEqual([['g', 2]]);
  });

  it('lets an object of another class take the key of a deleted one', async () => {
    await t.save(new Fish({ code: 'f', fins: 1 }));
    await t.db.transaction(async (session) => {
      session.delete(await session.get(Pet, 'f'));
      session.add(new Cat({ code: 'f', lives: 9 }));
    });
    expect(await t.session().get(Pet, 'f')).toBeInstanceOf(Cat);
  });
});
