import { entity, inspect, integer, json, listen, timestamp, varchar } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { id } from './support/music.js';
import { suite } from './support/suite.js';

const fields = () => ({ id: id(), name: varchar(20), due: timestamp(), tags: json(), points: integer().default(0) });
class Ticket extends entity('ticket', fields()) {}

/** Reads each attribute as soon as it changes, as a view bound to it would. */
const eager = { name: 'eager', attributeChanged: (object, key) => void object[key] };
class Shown extends entity('shown', fields()) {
  static instrumentation = eager;
}
/** Its one editable value is at first the number 0, or an array: neither may be taken for "none". */
class Stamp extends entity('stamp', { id: id(), at: timestamp() }) {}
class Basket extends entity('basket', { id: id(), items: json() }) {}

const DAY = 86_400_000;
const values = () => ({ name: 'a', due: new Date(DAY), tags: ['x'] });
const edit = (ticket) => {
  ticket.due.setTime(2 * DAY);
  ticket.tags.push('y');
};
const ORIGINAL = { due: new Date(DAY), tags: ['x'] };
const EDITED = { due: new Date(2 * DAY), tags: ['x', 'y'] };

/** Each leaves something holding the object's values before the program has read its date or its JSON. */
const PRELUDES = {
  nothing: () => {},
  'a change to another column': (_, ticket) => void ticket.points++,
  'a plan': (session, ticket) => {
    ticket.points++;
    return session.plan();
  },
  'a flush': (session, ticket) => {
    ticket.points++;
    return session.flush();
  },
  'a delete that was taken back': async (session, ticket) => {
    session.delete(ticket);
    await session.plan();
    session.add(ticket);
  },
  'a savepoint that was undone': (session, ticket) =>
    session
      .savepoint(() => {
        ticket.points++;
        throw new Error('undo');
      })
      .catch(() => {}),
};

suite('values edited in place', [Ticket, Shown, Stamp, Basket], (t) => {
  beforeEach(() => t.save(new Ticket(values())));
  const stored = (Class = Ticket) => t.session().query(Class).orderBy(Class.c.id).all();

  it.each(Object.keys(PRELUDES))('are saved after %s', async (name) => {
    const session = t.session();
    const ticket = await session.query(Ticket).one();
    await PRELUDES[name](session, ticket);
    edit(ticket);
    expect(inspect(ticket).history('due')).toEqual({ added: [EDITED.due], unchanged: [], deleted: [ORIGINAL.due] });
    await session.commit();
    expect(await stored()).toMatchObject([EDITED]);
  });

  it.each(Object.keys(PRELUDES))('are rolled back after %s', async (name) => {
    const session = t.session();
    const ticket = await session.query(Ticket).one();
    await PRELUDES[name](session, ticket);
    edit(ticket);
    await session.flush();
    await session.rollback();
    expect(ticket).toMatchObject({ ...ORIGINAL, points: 0 });
  });

  it('go back to what a new object was added with, and it loses its key', async () => {
    const session = t.session();
    const ticket = session.add(new Ticket(values()));
    await session.flush();
    edit(ticket);
    await session.rollback();
    expect(ticket).toMatchObject({ ...ORIGINAL, id: undefined });
  });

  it('outlast a rollback when they were made before the object was added', async () => {
    const session = t.session();
    const ticket = new Ticket(values());
    edit(ticket);
    session.add(ticket);
    await session.flush();
    await session.rollback();
    expect(ticket).toMatchObject(EDITED);
  });

  it('are saved when they were given to the constructor and edited after the insert', async () => {
    const session = t.session();
    const given = values();
    const ticket = session.add(new Ticket(given));
    await session.flush();
    edit(given);
    await session.commit();
    expect(ticket.due).toBe(given.due);
    expect((await stored())[1]).toMatchObject(EDITED);
  });

  it('leave a plan that was made earlier as it was', async () => {
    const session = t.session();
    const ticket = await session.query(Ticket).one();
    ticket.points = 1;
    const [update] = (await session.plan()).updates;
    ticket.points = 2;
    expect(update.changes).toEqual({ points: { from: 0, to: 1 } });
  });

  it('do not reach the object from the old values in a plan', async () => {
    const session = t.session();
    const ticket = await session.query(Ticket).one();
    const [{ changes }] = (await session.planDelete(ticket)).deletes;
    edit({ due: changes.due.from, tags: changes.tags.from });
    expect(ticket).toMatchObject(ORIGINAL);
  });

  it('do not reach a rollback from the previous value that a listener gets', async () => {
    const session = t.session();
    const ticket = await session.query(Ticket).one();
    ticket.points++;
    const stop = listen(Ticket.c.due, 'set', ({ previous }) => previous.setTime(5 * DAY));
    ticket.due = new Date(3 * DAY);
    stop();
    await session.rollback();
    expect(ticket).toMatchObject(ORIGINAL);
  });

  it('stay the very value that was assigned, under a manager that reads it at once', async () => {
    await t.save(new Shown(values()));
    const session = t.session();
    const shown = await session.query(Shown).one();
    const given = values();
    Object.assign(shown, given);
    edit(given);
    await session.commit();
    expect(await stored(Shown)).toMatchObject([EDITED]);
  });

  it('are noticed in a date of 1970 and in an empty array', async () => {
    const [stamp, basket] = [new Stamp({ at: new Date(0) }), new Basket({ items: [] })];
    const session = t.session();
    session.addAll([stamp, basket]);
    await session.commit();
    stamp.at.setTime(DAY);
    basket.items.push(1);
    await session.commit();
    expect([await stored(Stamp), await stored(Basket)]).toMatchObject([[{ at: new Date(DAY) }], [{ items: [1] }]]);
  });
});
