import { inspect, listen } from '@athanor/orm';
import { expect, it } from 'vitest';
import { Charter, classes, named, Org, org, Person } from './support/company.js';
import { names, suite } from './support/suite.js';

suite('objects that leave a session or come from outside', Object.values(classes), (t) => {
  const stored = (Class, name, spec = {}) => named(t.session(), Class, name).with(spec).one();

  it('does not take a one-to-one that was only read for one that was emptied, in a merge', async () => {
    await t.save(org('o', { charter: new Charter({ name: 'c' }) }));
    const outside = new Org({ code: 'o', name: 'renamed' });
    expect(await outside.charter).toBeNull();
    await t.db.transaction((session) => session.merge(outside));
    expect(await t.session().query(Charter).count()).toBe(1);
  });

  it('lets go of an object that is being inserted when the session is cleared', async () => {
    const session = t.session();
    const added = session.add(org('o'));
    const stop = listen(t.db, 'statement', ({ sql }) => sql.startsWith('insert') && session.clear());
    await session.commit().finally(stop);
    expect([session.has(added), inspect(added).status]).toEqual([false, 'detached']);
    expect(await session.query(Org).one()).not.toBe(added);
  });

  it('gives a parent that was expunged and loaded again all its children', async () => {
    await t.save(org('o', { locals: [new Person({ name: 'ada' })] }));
    const session = t.session();
    session.expunge(await session.query(Org).with({ locals: true }).one());
    const again = await session.query(Org).with({ locals: true }).one();
    expect(names(again.locals)).toEqual(['ada']);
  });

  it('cascades a delete to the row of a child that was expunged', async () => {
    await t.save(org('o', { charter: new Charter({ name: 'c' }) }));
    const session = t.session();
    const parent = await session.query(Org).with({ charter: true }).one();
    session.expunge(parent.charter);
    session.delete(parent);
    await session.commit();
    expect(await session.query(Charter).count()).toBe(0);
  });

  it('merges two new objects with one key into one, with autoflush off', async () => {
    const session = t.session({ autoflush: false });
    const first = await session.merge(org('o'));
    expect(await session.merge(org('o', { score: 2 }))).toBe(first);
  });

  it('merges a graph that names one new row twice', async () => {
    const people = [new Person({ name: 'a', home: org('h') }), new Person({ name: 'b', home: org('h') })];
    await t.db.transaction((session) => session.merge(org('o', { fans: people })));
    expect(await t.session().query(Org).count()).toBe(2);
  });

  it('merges the versioned objects of one detached graph one by one', async () => {
    const people = [new Person({ name: 'ada' }), new Person({ name: 'bo' })];
    await t.save(org('o', { locals: people }));
    for (const person of people) person.score = 1;
    await t.db.transaction(async (session) => {
      for (const person of people) await session.merge(person);
    });
    expect((await stored(Person, 'bo')).score).toBe(1);
  });

  it('removes a link by a detached object for its member', async () => {
    const person = new Person({ name: 'ada' });
    await t.save(org('o', { fans: [person] }));
    const session = t.session();
    const parent = await session.query(Org).one();
    parent.fans.remove(person);
    await session.commit();
    expect(names((await stored(Org, 'o', { fans: true })).fans)).toEqual([]);
  });

  it('removes a child by a detached object for it', async () => {
    const person = new Person({ name: 'ada' });
    await t.save(org('o', { locals: [person] }));
    const session = t.session();
    (await session.query(Org).one()).locals.remove(person);
    await session.commit();
    expect((await stored(Person, 'ada')).homeCode).toBeNull();
  });

  it('tells that it removed a member that was given as a detached object', async () => {
    const person = new Person({ name: 'ada' });
    await t.save(org('o', { locals: [person] }));
    const { locals } = await t.session().query(Org).with({ locals: true }).one();
    expect([locals.remove(person), locals.size]).toEqual([true, 0]);
  });
});
