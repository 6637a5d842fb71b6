import { entity, integer, oneToMany, subentity, varchar } from '@athanor/orm';
import { expect, it } from 'vitest';
import { id } from './support/music.js';
import { names, suite } from './support/suite.js';

class Thing extends entity(
  'thing',
  { id: id(), name: varchar(20), facts: () => oneToMany(Fact) },
  { discriminator: { with: ['facts'] } },
) {}
class Fact extends entity('fact', { id: id(), name: varchar(20), thingId: integer().references(() => Thing.c.id) }) {}
class Server extends subentity(
  Thing,
  {},
  {
    matches: ({ facts }) => facts.some(({ name }) => name === 'server'),
    criterion: () => Thing.c.facts.any(Fact.c.name.eq('server')),
  },
) {}

suite('a discriminator that reads rows under a criterion', [Server], (t) => {
  async function sessionWithout(hidden) {
    await t.save(new Thing({ name: 'sun', facts: ['server', 'secret'].map((name) => new Fact({ name })) }));
    const session = t.session();
    session.addCriterion(Fact, Fact.c.name.ne(hidden));
    return session;
  }

  it('shows no hidden row in the relationship that it has loaded', async () => {
    const session = await sessionWithout('secret');
    expect(names(await (await session.query(Thing).one()).facts)).toEqual(['server']);
  });

  it('gives a row the class whose query finds it', async () => {
    const session = await sessionWithout('server');
    const loaded = (await session.query(Thing).all()).filter((thing) => thing instanceof Server);
    expect(names(await session.query(Server).all())).toEqual(names(loaded));
  });
});

class Person extends entity('person', { id: id(), kind: varchar(9).discriminator() }, { identity: 'person' }) {}
class Engineer extends subentity(
  Person,
  { badge: id(), personId: integer().references(() => Person.c.id) },
  { table: 'engineer', identity: 'engineer' },
) {}
class Senior extends subentity(Engineer, { years: integer() }, { table: 'senior', identity: 'senior' }) {}

suite('a subclass with a key of its own', [Senior], (t) => {
  it('can have a joined subclass', async () => {
    await t.save(new Person({}), new Senior({ years: 3 }));
    expect((await t.session().query(Senior).one()).years).toBe(3);
  });
});
