import { createRegistry, defineExtensionPoint, definePlugin, extensions } from '@athanor/registry';
import { afterEach, expect, it } from 'vitest';

const words = defineExtensionPoint('words', { builtins: () => ['builtin'] });
const global = defineExtensionPoint('global', { scope: 'process' });
const plugin = (name, rest = {}) => definePlugin({ name, setup: (registry) => registry.add(words, name), ...rest });
const failsWith = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

const opened = [];
function database(...plugins) {
  opened.push(createRegistry(plugins));
  return opened.at(-1);
}
afterEach(() => {
  for (const registry of [...opened.splice(0), extensions]) registry.close();
});

it("asks a database's plugins, then the process's, then the built-in values, and lists them", () => {
  extensions.use(plugin('process'));
  const registry = database(plugin('a'), plugin('b'));
  expect(registry.all(words)).toEqual(['a', 'b', 'process', 'builtin']);
  expect(registry.list().slice(1)).toEqual([
    { name: 'b', scope: 'database', points: ['words'] },
    { name: 'process', scope: 'process', points: ['words'] },
  ]);
});

it('leaks nothing from one database to another, or to the process', () => {
  const [first, second] = [database(plugin('a')), database(plugin('a', { setup() {} }))];
  const subject = { name: 'Artist' };
  expect([first, second].map((registry) => registry.choose(words, subject, String))).toEqual(['a', 'builtin']);
  expect([extensions.all(words), extensions.list()]).toEqual([['builtin'], []]);
});

it('orders by before and after, across scopes, and ignores names that are not installed', () => {
  extensions.use(plugin('first', { before: ['a', 'b', 'absent'] }));
  expect(database(plugin('a', { after: ['b'] }), plugin('b')).all(words)).toEqual(['first', 'b', 'a', 'builtin']);
});

it('sets requirements up first, and cleans up in reverse', () => {
  const calls = [];
  const noting = (name, requires) =>
    plugin(name, { requires, setup: () => calls.push(`+${name}`) && (() => calls.push(`-${name}`)) });
  database(noting('top', ['base']), noting('base')).close();
  expect(calls).toEqual(['+base', '+top', '-top', '-base']);
});

it('removes a plugin whole and once, after which it can be installed again', () => {
  let cleanUps = 0;
  const a = plugin('a', { setup: (registry) => registry.add(words, 'a') ?? (() => cleanUps++) });
  const remove = extensions.use(a);
  remove();
  expect([extensions.all(words), extensions.list()]).toEqual([['builtin'], []]);
  extensions.use(a);
  remove();
  expect([extensions.all(words), cleanUps]).toEqual([['a', 'builtin'], 1]);
});

it('keeps a plugin that another requires', () => {
  const remove = extensions.use(plugin('base'));
  const registry = database(plugin('top', { requires: ['base'] }));
  expect(remove).toThrow(failsWith('PLUGIN_REQUIRED', '"top"'));
  registry.close();
  remove();
  expect(extensions.list()).toEqual([]);
});

it.each([
  ['has read', (registry) => registry.settle(words)],
  ['has chosen', (registry) => registry.choose(words, { name: 'Artist' }, String)],
])('keeps a plugin that an open database %s', (_, use) => {
  const remove = extensions.use(plugin('a'));
  const registry = database();
  use(registry);
  expect(remove).toThrow(failsWith('PLUGIN_IN_USE'));
  registry.close();
  remove();
  expect(extensions.list()).toEqual([]);
});

it('refuses a duplicate name, in either scope', () => {
  const a = plugin('a');
  expect(() => database(a, a)).toThrow(failsWith('DUPLICATE_PLUGIN', '"a"'));
  database(a);
  expect(() => extensions.use(plugin('a'))).toThrow(failsWith('DUPLICATE_PLUGIN'));
  extensions.use(plugin('b'));
  expect(() => database(plugin('b'))).toThrow(failsWith('DUPLICATE_PLUGIN'));
});

it.each([
  ['MISSING_PLUGIN', 'requires "base"', [plugin('a', { requires: ['base'] })]],
  ['PLUGIN_ORDER_CYCLE', '"a"', [plugin('a', { after: ['b'] }), plugin('b', { after: ['a'] })]],
  ['PLUGIN_SCOPE', 'extensions.use', [plugin('a', { setup: (registry) => registry.add(global, 1) })]],
  ['INVALID_PLUGIN', 'call it', [plugin]],
  ['INVALID_PLUGIN', 'extension point', [plugin('a', { setup: (registry) => registry.add('words', 1) })]],
  ['INVALID_PLUGIN', 'array of names', [{ name: 'a', before: 'abc', setup() {} }]],
  ['INVALID_PLUGIN', 'array of plugins', plugin('a')],
])('fails with %s, saying %s', (code, text, plugins) => {
  expect(() => createRegistry(plugins)).toThrow(failsWith(code, text));
});

it('leaves nothing of a plugin whose setup throws', () => {
  const setup = (registry) => registry.add(words, 'half') ?? expect.fail('broken');
  expect(() => extensions.use(plugin('a', { setup }))).toThrow('broken');
  expect([extensions.all(words), extensions.list()]).toEqual([['builtin'], []]);
});

it('removes every plugin on close, though a clean-up throws', () => {
  let cleaned = false;
  const registry = database(
    plugin('a', { setup: () => () => (cleaned = true) }),
    plugin('b', { setup: () => () => expect.fail('broken') }),
  );
  expect(() => registry.close()).toThrow('broken');
  expect([cleaned, registry.list()]).toEqual([true, []]);
});

it('refuses a plugin that comes too late, and only that one', () => {
  const [registry, subject] = [database(), { name: 'Artist' }];
  registry.choose(words, subject, (word) => (word === 'harmless' ? undefined : word));
  extensions.use(plugin('harmless'));
  expect(() => extensions.use(plugin('late'))).toThrow(failsWith('PLUGIN_TOO_LATE', 'Artist'));
  database().settle(words);
  registry.close();
  expect(() => extensions.use(plugin('late'))).toThrow(failsWith('PLUGIN_TOO_LATE', 'before connect()'));
  expect(extensions.list().map(({ name }) => name)).toEqual(['harmless']);
});

it('refuses a value that is added after setup has returned', () => {
  let kept;
  extensions.use(plugin('a', { setup: (registry) => (kept = registry) }));
  expect(() => kept.add(words, 'late')).toThrow(failsWith('PLUGIN_TOO_LATE', 'synchronously'));
});
