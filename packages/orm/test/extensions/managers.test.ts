import {
  defaultManager,
  entity,
  extensions,
  flagModified,
  getAttribute,
  inspect,
  instrumentationFinders,
  integer,
  isInstrumented,
  listen,
  manyToOne,
  oneToMany,
  prototypeManager,
  register,
  setAttribute,
  setCommittedValue,
  subentity,
  varchar,
} from '@athanor/orm';
import { afterEach, expect, it } from 'vitest';
import { suite } from '../support/suite.js';

const base = (options = {}) =>
  entity('task', { id: integer().primaryKey(), kind: varchar(9).discriminator() }, { identity: 'task', ...options });
const managerOf = (Class) => inspect(Class).mapper.manager;
const use = (name, finder) =>
  extensions.use({ name, setup: (registry) => registry.add(instrumentationFinders, finder) });
const [red, blue] = [{ name: 'red' }, { name: 'blue' }];
afterEach(() => extensions.close());

it('lets a class elect a manager by an option, a static value or a static hook', () => {
  class ByOption extends base({ instrumentation: 'prototype' }) {}
  class ByValue extends base() {
    static instrumentation = red;
  }
  class ByHook extends base() {
    static instrumentation = (Class) => (Class === ByHook ? blue : undefined);
  }
  expect([ByOption, ByValue, ByHook, base()].map(managerOf)).toEqual([prototypeManager, red, blue, defaultManager]);
  expect([Object.keys(new ByOption({ id: 1 })), Object.keys(new ByValue({ id: 1 }))]).toEqual([[], ['id', 'kind']]);
});

it('asks the finders in order, once for each class, and lets a class name one', () => {
  const asked = [];
  use('red', ({ name }) => asked.push(name) && (name === 'Red' ? red : undefined));
  use('blue', () => blue);
  class Red extends base() {}
  class Other extends base() {}
  class Named extends base({ instrumentation: 'default' }) {}
  for (const Class of [Red, Red, Other]) new Class({ id: 1 });
  expect(asked).toEqual(['Red', 'Other']);
  expect([Red, Other, Named].map(managerOf)).toEqual([red, blue, defaultManager]);
});

it("gives a subclass its base's manager, whatever a finder offers to all classes", () => {
  use('blue', () => ({ name: 'blue' }));
  for (const options of [{ instrumentation: red }, {}]) {
    class Task extends base(options) {}
    class Chore extends subentity(Task, {}, { identity: 'chore' }) {}
    expect(managerOf(Chore)).toBe(managerOf(Task));
  }
});

it('refuses two managers in one hierarchy', () => {
  use('blue', ({ name }) => (name === 'Found' ? blue : undefined));
  class Task extends base({ instrumentation: red }) {}
  register(Task);
  class Elected extends subentity(Task, {}, { identity: 'a', instrumentation: blue }) {}
  class Found extends subentity(Task, {}, { identity: 'b' }) {}
  for (const Class of [Elected, Found])
    expect(() => register(Class)).toThrow(`${Class.name} would be managed by "blue", but Task is managed by "red"`);
});

it.each([
  ['absent', 'which nothing provides'],
  [{}, 'must be a manager'],
  [{ name: 'half', getState() {} }, 'both attachState and getState'],
])('refuses the manager %j', (instrumentation, message) => {
  expect(() => register(base({ instrumentation }))).toThrow(message);
});

it('refuses a finder for a class that is already instrumented', () => {
  class Early extends base() {}
  new Early({ id: 1 });
  expect(() => use('late', (Class) => (Class === Early ? red : undefined))).toThrow(/too late.*Early/);
});

it('gives classes on the default the same accessors and plain storage while another manager is in use', () => {
  const calls = [];
  const spy = new Proxy({ name: 'spy' }, { get: (target, key) => calls.push(key) && target[key] });
  use('spy', ({ name }) => (name === 'Spied' ? spy : undefined));
  class Spied extends base() {}
  class Ordinary extends base() {}
  new Spied({ id: 1 });
  expect(calls.splice(0)).not.toEqual([]);
  const objects = [new Ordinary({ id: 1 }), new Ordinary({ id: 2 })];
  objects[0].id = objects[1].id;
  const [first, second] = objects.map((object) => Object.getOwnPropertyDescriptor(object, 'id').get);
  expect([first === second, calls]).toEqual([true, []]);
});

const made = [];
const manager = {
  name: 'custom',
  createInstance(Class) {
    made.push(Class.name);
    return Object.create(Class.prototype);
  },
  adaptCollection: (container, { label }) => ({ label, container }),
};
class Box extends entity(
  'box',
  { id: integer().primaryKey(), toys: () => oneToMany(Toy, { backref: 'box' }) },
  { instrumentation: manager },
) {}
class Toy extends entity('toy', {
  id: integer().primaryKey(),
  name: varchar(20).nullable(),
  manual: varchar(20).nullable().deferred(),
  boxId: integer()
    .nullable()
    .references(() => Box.c.id),
  box: () => manyToOne(Box, { backref: 'toys' }),
}) {
  name = 'unnamed';
}

suite('instrumentation', [Box], (t) => {
  it('takes in class fields though an init listener has inspected the object', async () => {
    const stop = listen(Toy, 'init', ({ entity }) => inspect(entity).status);
    await t.save(new Toy({ id: 1 })).finally(stop);
    const session = t.session();
    const toy = await session.get(Toy, 1);
    toy.name += '!';
    await session.commit();
    expect(await t.sql('select name from toy')).toEqual([['unnamed!']]);
  });

  it("makes objects and shows collections the manager's way", async () => {
    await t.save(new Box({ id: 1, toys: [new Toy({ id: 1 })] }));
    made.length = 0;
    const box = await t.session().query(Box).with({ toys: true }).one();
    expect([made, box.id, box.toys.label, box.toys.container.length]).toEqual([['Box'], 1, 'Box.toys', 1]);
  });

  it('sets committed relationships without a write, an event or a load', async () => {
    await t.save(new Box({ id: 1 }), new Box({ id: 2 }), new Toy({ id: 1, boxId: 1 }));
    const session = t.session();
    const [first, second, toy] = [await session.get(Box, 1), await session.get(Box, 2), await session.get(Toy, 1)];
    const stop = listen(Toy.c.box, 'set', () => expect.fail('fired'));
    const sent = await t
      .statements(async () => {
        setCommittedValue(first, 'toys', [toy]);
        expect([...getAttribute(first, 'toys').container]).toEqual([toy]);
        setCommittedValue(toy, 'box', second);
        await session.flush();
      })
      .finally(stop);
    expect([sent, toy.boxId, first.toys.container.length]).toEqual([[], 2, 0]);
  });

  it('replaces an unflushed change with a committed value', async () => {
    await t.save(new Toy({ id: 1 }));
    const session = t.session();
    const toy = await session.get(Toy, 1);
    toy.name = 'edited';
    setCommittedValue(toy, 'name', 'loaded');
    expect([toy.name, await t.writes(() => session.flush())]).toEqual(['loaded', []]);
  });

  it('refuses what the attribute functions cannot do', async () => {
    await t.save(new Toy({ id: 1 }));
    const toy = await t.session().get(Toy, 1);
    expect(() => setAttribute(toy, 'nmae', 'x')).toThrow('no mapped attribute "nmae"');
    expect(() => getAttribute({}, 'name')).toThrow('getAttribute() takes an object');
    expect(() => setCommittedValue(toy, 'id', 2)).toThrow('cannot set Toy.id');
    expect(() => setCommittedValue(toy, 'name', 2)).toThrow('Toy.name');
    expect(() => flagModified(toy, 'manual')).toThrow('not loaded');
    expect([
      isInstrumented(Toy),
      isInstrumented(toy, 'box'),
      isInstrumented(toy, 'toString'),
      isInstrumented({}),
      isInstrumented(null),
    ]).toEqual([true, true, false, false, false]);
  });
});
