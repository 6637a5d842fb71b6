import { setTimeout } from 'node:timers/promises';
import { entity, inspect, integer, listen, subentity, varchar } from '@athanor/orm';
import { expect, it } from 'vitest';
import { suite } from '../support/suite.js';

const define = (options = {}) =>
  class Task extends entity(
    'task',
    { id: integer().primaryKey(), kind: varchar(9).discriminator() },
    { identity: 'task', ...options },
  ) {};

it("reaches a class's listeners from subclasses that are defined later, and not the other way", () => {
  const [Task, calls] = [define(), []];
  listen(Task, 'init', ({ entity }) => calls.push(`task ${entity.id}`));
  new Task({ id: 1 });
  class Chore extends subentity(Task, {}, { identity: 'chore' }) {}
  listen(Chore, 'init', ({ entity }) => calls.push(`chore ${entity.id}`));
  new Chore({ id: 2 });
  new Task({ id: 3 });
  expect(calls).toEqual(['task 1', 'task 2', 'chore 2', 'task 3']);
});

it('allocates no dispatcher for an object until it gets a listener of its own', () => {
  const states = new WeakMap();
  const attachState = (object, state) => states.set(object, state);
  const Task = define({ instrumentation: { name: 'peek', attachState, getState: (object) => states.get(object) } });
  listen(Task, 'init', () => {});
  const [quiet, heard] = [new Task({ id: 1 }), new Task({ id: 2 })];
  listen(heard, 'expire', () => {});
  const { events } = inspect(Task).mapper;
  expect(states.get(quiet).extras).toBeUndefined();
  expect(states.get(quiet).events).toBe(events);
  expect(states.get(heard).events).not.toBe(events);
});

it('lets listeners be collected with their object, and with their class', async () => {
  const Kept = define();
  const references = [() => new Kept({ id: 1 }), define].map((make) => {
    const target = make();
    const listener = () => target;
    listen(target, 'expire', listener);
    return new WeakRef(listener);
  });
  await setTimeout(0);
  gc();
  expect(references.map((reference) => reference.deref())).toEqual([undefined, undefined]);
  expect(new Kept({ id: 2 }).id).toBe(2);
});

const Task = define();
suite('listeners', [Task], (t) => {
  it("hear only their own object, in one order with the class's", async () => {
    const [calls, tasks] = [[], [new Task({ id: 1 }), new Task({ id: 2 })]];
    const stop = listen(Task, 'afterInsert', ({ entity }) => calls.push(`class ${entity.id}`));
    listen(tasks[1], 'afterInsert', ({ entity }) => calls.push(`own ${entity.id}`), { priority: 1 });
    await t.save(...tasks).finally(stop);
    expect(calls).toEqual(['class 1', 'own 2', 'class 2']);
  });
});
