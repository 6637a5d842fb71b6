import {
  deleteFrom,
  entity,
  insert,
  inspect,
  integer,
  keyedMap,
  listen,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  orderedList,
  select,
  subentity,
  table,
  varchar,
} from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { id, named } from './support/music.js';
import { names, suite } from './support/suite.js';

const name = () => varchar(40).default('');
const cookId = (actions) => integer().references(() => Cook.c.id, actions);

class Cook extends entity('cook', {
  id: id(),
  name: name(),
  version: integer().version(),
  hatId: integer()
    .nullable()
    .references(() => Hat.c.id),
  hat: () => oneToOne(Hat, { deleteOrphan: true }).nullable(),
  tasks: () => oneToMany(Task, { collection: orderedList('position') }),
  spices: () => manyToMany(Spice, { through: rack, collection: keyedMap('name'), backref: 'cooks' }),
  hotSpices: () => manyToMany(Spice, { through: rack, where: Spice.c.heat.eq(1) }),
}) {}
class Hat extends entity('hat', { id: id(), name: name() }) {}
class Task extends entity('task', {
  id: id(),
  name: name(),
  position: integer().default(0),
  cookId: cookId().nullable(),
}) {}
class Spice extends entity('spice', {
  id: id(),
  name: name(),
  heat: integer().default(0),
  cooks: () => manyToMany(Cook, { through: rack, backref: 'spices' }),
}) {}
const rack = table('rack', {
  cookId: cookId().primaryKey(),
  spiceId: integer()
    .primaryKey()
    .references(() => Spice.c.id),
});
class Dish extends entity(
  'dish',
  { id: id(), kind: varchar(20).discriminator(), cookId: cookId({ onDelete: 'cascade' }), cook: () => manyToOne(Cook) },
  { identity: 'dish' },
) {}
class Soup extends subentity(Dish, { litres: integer().default(1) }, { table: 'soup', identity: 'soup' }) {}

suite('changes that must not be lost', [Cook, Soup], (t) => {
  beforeEach(() =>
    t.save(
      new Cook({
        name: 'ada',
        tasks: ['a', 'b', 'c'].map((task) => new Task({ name: task })),
        spices: [new Spice({ name: 'salt' }), new Spice({ name: 'mace' })],
      }),
      new Cook({ name: 'bo' }),
    ),
  );
  const storedTasks = async () => names((await named(t.session(), Cook, 'ada', { tasks: true })).tasks);
  const storedLinks = async () => (await t.db.execute(select().from(rack))).length;

  it('keeps the place of a member that was inserted before its list was expired', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada', { tasks: true });
    ada.tasks.insert(0, new Task({ name: 'd' }));
    session.expire(ada);
    await session.commit();
    expect(await storedTasks()).toEqual(['d', 'a', 'b', 'c']);
  });

  it('keeps an order that is not yet flushed when its list is read again', async () => {
    const session = t.session({ autoflush: false });
    const { tasks } = await named(session, Cook, 'ada', { tasks: true });
    tasks.reverse();
    await named(session, Cook, 'ada', { tasks: true });
    expect(names(tasks)).toEqual(['c', 'b', 'a']);
  });

  it('keeps the stored order of an ordered list that was loaded in another', async () => {
    const session = t.session();
    const { tasks } = await named(session, Cook, 'ada', { tasks: { $orderBy: Task.c.name.desc() } });
    tasks.add(new Task({ name: 'd' }));
    await session.commit();
    expect(await storedTasks()).toEqual(['a', 'b', 'c', 'd']);
  });

  it('lets a beforeInsert listener fill in a required column', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada');
    listen(session, 'beforeInsert', ({ entity: dish }) => Object.assign(dish, { cookId: ada.id }));
    const dish = session.add(new Dish());
    await session.commit();
    expect(dish.cook).toBe(ada);
  });

  it('does not insert a new target that was orphaned by the side that holds the key', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada');
    ada.hat = new Hat({ name: 'tried' });
    ada.hat = new Hat({ name: 'worn' });
    await session.commit();
    expect(names(await session.query(Hat).all())).toEqual(['worn']);
  });

  it('leaves its unflushed changes on an expunged object when the session closes', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada');
    session.add(new Hat());
    await session.flush();
    ada.name = 'ida';
    session.expunge(ada);
    await session.close();
    expect(ada.name).toBe('ida');
  });

  it('does not roll back an expunged object that another session has saved since', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada');
    ada.name = 'ida';
    session.expunge(ada);
    await t.save(ada);
    await session.rollback();
    expect([ada.name, ada.version]).toEqual(['ida', 2]);
  });

  it('saves a member that is added to a list which was just read without it', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada', { tasks: true });
    const [task] = ada.tasks;
    await session.commit();
    await t.db.transaction((other) => other.query(Task).allRows().update({ cookId: null }));
    await session.load(ada, { tasks: true });
    ada.tasks.add(task);
    await session.commit();
    expect(await storedTasks()).toEqual(['a']);
  });

  it('removes a link that only a stale collection on the other side denies', async () => {
    const session = t.session();
    const bo = await named(session, Cook, 'bo', { spices: true });
    const salt = await named(session, Spice, 'salt');
    await session.commit();
    await t.db.execute(insert(rack).values([{ cookId: bo.id, spiceId: salt.id }]));
    salt.cooks.remove(bo);
    await session.commit();
    expect(await storedLinks()).toBe(2);
  });

  it('adds a link that only a stale collection on the other side shows', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada', { spices: true });
    await session.commit();
    await t.db.execute(deleteFrom(rack).allRows());
    ada.spices.get('salt').cooks.add(ada);
    await session.commit();
    expect(await storedLinks()).toBe(1);
  });

  it('does not let an undone savepoint hide another writer from a versioned object', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada');
    await t.db.transaction((other) => other.query(Cook).allRows().update({ hatId: null }));
    const undone = session.savepoint(() => {
      ada.name = 'tried';
      throw new Error('Undo.');
    });
    await expect(undone).rejects.toThrow('Undo.');
    await named(session, Cook, 'ada');
    ada.name = 'ida';
    await expect(session.commit()).rejects.toMatchObject({ name: 'StaleDataError' });
  });

  it('gives back on rollback an object whose key a bulk update changed', async () => {
    const session = t.session();
    const task = await named(session, Task, 'a');
    await session.query(Task).where(Task.c.id.eq(task.id)).update({ id: 99_999 });
    await session.rollback();
    expect(inspect(task).status).toBe('persistent');
  });

  it('lets the database cascade a delete to all the tables of a joined subclass', async () => {
    const session = t.session();
    session.add(new Soup({ cook: await named(session, Cook, 'bo') }));
    await session.query(Cook).where(Cook.c.name.eq('bo')).delete();
    expect(await session.query(Dish).count()).toBe(0);
  });

  it('shows a linked object in a filtered many-to-many once it fits', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada', { spices: true, hotSpices: true });
    ada.spices.get('mace').heat = 1;
    await session.commit();
    expect(names(ada.hotSpices)).toEqual(['mace']);
  });

  it('leaves an unflushed member in the collection of a cleared object when the session closes', async () => {
    const session = t.session();
    const ada = await named(session, Cook, 'ada', { tasks: true });
    session.add(new Hat());
    await session.flush();
    ada.tasks.add(new Task({ name: 'd' }));
    session.clear();
    await session.close();
    await t.save(ada);
    expect(await storedTasks()).toEqual(['a', 'b', 'c', 'd']);
  });

  it('shows no undone link on an expunged object that keeps an unflushed change', async () => {
    const session = t.session();
    const bo = await named(session, Cook, 'bo', { spices: true });
    bo.spices.add(await named(session, Spice, 'salt'));
    await session.flush();
    bo.name = 'bob';
    session.expunge(bo);
    await session.rollback();
    expect(inspect(bo).isLoaded('spices') && bo.spices.has('salt')).toBe(false);
  });
});
