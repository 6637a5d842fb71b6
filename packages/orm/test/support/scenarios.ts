// It needs no test runner, so that other runtimes can play the scenarios too.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { sharedData } from '../../../../tooling/test-databases/src/shared-data.js';
import { defineTeams, readStored } from './teams.js';

const file = sharedData('scenarios/scenarios.jsonl');
export const scenarios = file
  ? readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  : [];
const { classes } = defineTeams();
export const entities = Object.values(classes);

class Undo extends Error {}

/** Plays the steps of a scenario on `t.db`, in sessions from `t.session()`, and checks what they expect. */
export async function play(t, steps) {
  let session = t.session();
  const held = new Map();
  const find = async (name) => {
    if (typeof name !== 'string') return name;
    const Class = classes[name.replace(/\d+$/, '').replace(/^./, (letter) => letter.toUpperCase())];
    if (!held.has(name)) held.set(name, await session.query(Class).where(Class.c.name.eq(name)).one());
    return held.get(name);
  };
  const findAll = async (list) => {
    const found = [];
    for (const name of list) found.push(await find(name));
    return found;
  };
  const check = async ({ rows, links }) =>
    assert.deepEqual(await readStored(t.db, classes), { rows, links: links.toSorted() });

  const actions = {
    async new(className, name, values) {
      const given = await findAll(Object.values(values));
      const init = Object.fromEntries(Object.keys(values).map((key, index) => [key, given[index]]));
      held.set(name, session.add(new classes[className]({ name, ...init })));
    },
    async set(name, key, value) {
      const [object, given] = await findAll([name, value]);
      object[key] = given;
    },
    ref: (...args) => actions.set(...args),
    async add(name, key, other) {
      const [object, member] = await findAll([name, other]);
      object[key].add(member);
    },
    async remove(name, key, other) {
      const [object, member] = await findAll([name, other]);
      object[key].remove(member);
    },
    async replace(name, key, others) {
      const [object, ...members] = await findAll([name, ...others]);
      (await object[key]).replace(members);
    },
    delete: async (name) => session.delete(await find(name)),
    flush: () => session.flush(),
    async expect(name, key, expected) {
      const value = await (await find(name))[key];
      const seen = Array.isArray(value) ? Array.from(value, (member) => member.name).sort() : (value?.name ?? value);
      assert.deepEqual({ [`${name}.${key}`]: seen }, { [`${name}.${key}`]: expected });
    },
    async savepoint(end, inner) {
      const work = session.savepoint(async () => {
        await run(inner);
        if (end === 'rollback') throw new Undo();
      });
      await (end === 'rollback' ? assert.rejects(work, Undo) : work);
    },
    commit: (stored) => session.commit().then(() => check(stored)),
    rollback: (stored) => session.rollback().then(() => check(stored)),
    async reopen(stored) {
      await actions.commit(stored);
      await session.close();
      held.clear();
      session = t.session();
    },
  };
  async function run(list) {
    for (const [action, ...args] of list) await actions[action](...args);
  }
  await run(steps);
}
