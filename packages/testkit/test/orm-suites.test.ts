import {
  CollectionAdapter,
  collectionAdapter,
  collectionKinds,
  customCollection,
  definePlugin,
  extensions,
  keyedMap,
  orderedList,
  persisters,
  sqlPersister,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describeDatabases } from '@athanor/test-databases';
import { collectionSuite, managerSuite, persisterSuite } from '@athanor/testkit';
import { afterAll, describe, expect, it } from 'vitest';
import { dialectFor } from '../../orm/test/support/suite.js';

const runner = { describe, it, afterAll };
const inMemory = () => sqlite(':memory:');

/** Keeps nothing on the object: its state and its values are in WeakMaps. */
function weakMapManager() {
  const [states, values] = [new WeakMap(), new WeakMap()];
  return {
    name: 'weakMap',
    attachState(entity, state) {
      states.set(entity, state);
      values.set(entity, new Map());
    },
    getState: (entity) => states.get(entity),
    storage: {
      read: (entity, key) => values.get(entity).get(key),
      write: (entity, key, value) => values.get(entity).set(key, value),
    },
    installAttribute: ({ prototype }, { key, get, set }) =>
      Object.defineProperty(prototype, key, { get, set, configurable: true }),
    removeAttribute: ({ prototype }, key) => delete prototype[key],
    instrumentInstance() {},
    createInstance: (_, create) => create(),
  };
}

class Stack {
  #items = [];
  push(item) {
    this.#items.push(item);
  }
  pull(item) {
    this.#items = this.#items.filter((other) => other !== item);
  }
  topFirst() {
    return this.#items.toReversed();
  }
}

class SortedAdapter extends CollectionAdapter {
  held = new Set();
  container = {
    [collectionAdapter]: this,
    [Symbol.iterator]: () => this.members().values(),
    add: (member) => this.add(member),
    remove: (member) => this.remove(member),
    replace: (members) => this.replace(members),
  };
  members() {
    return [...this.held].sort((a, b) => a.name.localeCompare(b.name));
  }
  has(member) {
    return this.held.has(member);
  }
  insert(member) {
    this.held.add(member);
  }
  delete(member) {
    this.held.delete(member);
  }
  reset(members) {
    this.held = new Set(members);
  }
}

class ForgetfulAdapter extends SortedAdapter {
  delete() {}
}

const kind = (name, Adapter) => ({ name, configure: () => ({ create: (link) => new Adapter(link) }) });
afterAll(
  extensions.use({
    name: 'kinds',
    setup(registry) {
      registry.add(collectionKinds, kind('sorted', SortedAdapter));
      registry.add(collectionKinds, kind('forgetful', ForgetfulAdapter));
    },
  }),
);

const COLLECTIONS = [
  { collection: 'list' },
  { collection: 'set' },
  { collection: keyedMap('name'), members: (map) => map.values() },
  { collection: orderedList('position') },
  {
    collection: customCollection(Stack, { appender: 'push', remover: 'pull', iterator: 'topFirst' }),
    members: (stack) => stack.topFirst(),
  },
  { collection: 'sorted' },
];

describeDatabases('the suites', (scratch) => {
  const open = () => (scratch.kind === 'sqlite' ? inMemory() : dialectFor(scratch));
  for (const manager of ['default', 'prototype', weakMapManager()]) managerSuite(runner, open, manager);
  for (const subject of COLLECTIONS) collectionSuite(runner, open, subject);
  persisterSuite(runner, open, () => ({ plugins: [] }));
});

/** The names of the checks that fail. */
async function failures(suite, subject) {
  const checks = [];
  suite({ describe: (_, body) => body(), it: (name, body) => checks.push([name, body]) }, inMemory, subject);
  const failed = [];
  for (const [name, body] of checks) await body().catch(() => failed.push(name));
  return failed;
}

it('fails a manager that does not pass assignments on', async () => {
  const installAttribute = ({ prototype }, { key, get }) =>
    Object.defineProperty(prototype, key, { get, set() {}, configurable: true });
  expect(await failures(managerSuite, { name: 'deaf', installAttribute })).toContain(
    'records an assignment, and writes it',
  );
});

it('fails a collection that keeps what was removed', async () => {
  expect(await failures(collectionSuite, { collection: 'forgetful' })).toContain('loses a member that is deleted');
});

it('fails a persister that drops its updates', async () => {
  const persister = { name: 'lossy', begin: (context) => ({ ...sqlPersister.begin(context), update() {} }) };
  const plugin = definePlugin({ name: 'lossy', setup: (registry) => registry.add(persisters, () => persister) });
  const failed = await failures(persisterSuite, () => ({ plugins: [plugin] }));
  expect(failed).toContain('updates what changed, keeps the rest, and advances the version');
  expect(failed).not.toContain('commits together with SQL rows');
});
