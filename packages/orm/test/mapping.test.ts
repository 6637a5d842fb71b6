import { connect, entity, integer, MappingError, manyToMany, manyToOne, oneToMany, text } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describe, expect, it } from 'vitest';
import { id } from './support/music.js';

/** Connects a class with these fields beside a `Target`, to which it has two foreign keys. */
function declare(fields) {
  class Target extends entity('target', {
    id: id(),
    name: text(),
    owners: () => oneToMany(Owner, { foreignKey: () => Owner.c.firstId }),
  }) {}
  const key = () => integer().references(() => Target.c.id);
  class Owner extends entity('owner', { id: id(), firstId: key(), secondId: key(), ...fields(Target, () => Owner) }) {}
  return connect({ dialect: sqlite(':memory:'), entities: [Owner] });
}

describe('a mapping', () => {
  it.each([
    [
      'a relationship outside a function',
      (Target) => ({ target: manyToOne(Target) }),
      /Write target: \(\) => manyToOne/,
    ],
    [
      'two foreign keys that fit',
      (Target) => ({ target: () => manyToOne(Target) }),
      /owner\.firstId, owner\.secondId\. Choose with foreignKey/,
    ],
    ['no foreign key', (Target) => ({ targets: () => oneToMany(Target) }), /needs a foreign key from Target to Owner/],
    [
      'an unknown backref',
      (Target) => ({ target: () => manyToOne(Target, { backref: 'nope' }) }),
      /backref of Owner\.target is "nope"/,
    ],
    [
      'a backref over another key',
      (Target, own) => ({ target: () => manyToOne(Target, { backref: 'owners', foreignKey: () => own().c.secondId }) }),
      /not the two sides/,
    ],
    [
      'an unknown option',
      (Target) => ({ target: () => manyToOne(Target, { cascades: 'all' }) }),
      /no option "cascades"/,
    ],
    [
      'an unknown cascade',
      (Target) => ({ target: () => manyToOne(Target, { cascade: 'remove' }) }),
      /no cascade "remove"/,
    ],
    [
      'an unknown loader',
      (Target) => ({ target: () => manyToOne(Target, { backref: 'owners', lazy: 'eager' }) }),
      /installed loaders are: batch/,
    ],
    [
      'a link table that is none',
      (Target) => ({ targets: () => manyToMany(Target, { through: {} }) }),
      /must be a link table/,
    ],
    ['a target that is not mapped', () => ({ target: () => manyToOne(Date) }), /not the class Date/],
    ['an attribute that would make objects awaitable', () => ({ [`th${'en'}`]: text() }), /named "then"/],
  ])('is refused for %s', (_, fields, message) => {
    expect(() => declare(fields)).toThrow(message);
    expect(() => declare(fields)).toThrow(MappingError);
  });

  it('takes the foreign key from its backref', async () => {
    await using db = declare((Target) => ({ target: () => manyToOne(Target, { backref: 'owners' }) }));
    expect(db.entities.map(({ name }) => name)).toEqual(['Owner', 'Target']);
  });

  it('needs a primary key', () => {
    expect(() => entity('keyless', { name: text() })).toThrow(/primary key/);
  });

  it('creates and drops its tables, and ignores those that are missing', async () => {
    await using db = declare(() => ({}));
    await db.dropAll();
    await db.createAll();
    expect(await db.session().query(db.entities[0]).count()).toBe(0);
    await db.dropAll();
    await expect(db.session().query(db.entities[0]).count()).rejects.toThrow(/no such table/);
  });
});
