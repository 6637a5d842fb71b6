import { entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { existing } from './support/existing.js';

class Parent extends entity('parent', {
  id: integer().primaryKey().generated(),
  name: varchar(9),
  children: () => oneToMany(Child, { backref: 'parent' }),
}) {}
class Child extends entity('child', {
  name: varchar(9).primaryKey(),
  pid: integer().references(() => Parent.c.id),
  parent: () => manyToOne(Parent, { backref: 'children' }),
}) {}

/** Tables whose generated keys neither rise nor fall. */
const SCATTERING = {
  sqlite: ['create table parent (id int primary key default (abs(random() % 1000000000000)), name text)'],
  postgres: ['create table parent (id int primary key default floor(random() * 2e9), name text)'],
  mysql: [
    'create table parent (id int primary key auto_increment, name text)',
    'create trigger scatter before insert on parent for each row set new.id = 1 + ascii(new.name) * 7 % 11',
  ],
};

describeDatabases('keys of tables that others made', (scratch) => {
  it('go to the objects whose rows got them, in whatever order they were drawn', async () => {
    const tables = [...SCATTERING[scratch.kind], 'create table child (name varchar(9) primary key, pid bigint)'];
    const { db, rows } = await existing(scratch.database, [Parent], tables);
    const names = [...'abcdefghij'];
    await db.transaction((session) =>
      session.addAll(names.map((name) => new Parent({ name, children: [new Child({ name })] }))),
    );
    expect(await rows('select c.name, p.name from child c join parent p on p.id = c.pid order by 1')).toEqual(
      names.map((name) => `${name} ${name}`),
    );
  });

  it('find the children whose column holds them as text', async () => {
    const { session } = await existing(
      scratch.database,
      [Parent],
      [
        'create table parent (id int primary key, name text)',
        'create table child (name varchar(9) primary key, pid varchar(9))',
        "insert into parent values (1, 'a')",
        "insert into child values ('a', '1')",
      ],
    );
    expect((await session().query(Parent).with({ children: true }).one()).children).toHaveLength(1);
  });
});
