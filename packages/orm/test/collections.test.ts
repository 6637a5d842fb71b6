import { inspect as print } from 'node:util';
import {
  associationProxy,
  connect,
  customCollection,
  entity,
  inspect,
  inspectCollection,
  integer,
  keyedMap,
  manyToOne,
  NotLoadedError,
  oneToMany,
  orderedList,
  readOnly,
  serialize,
  setAttribute,
  varchar,
  writeOnce,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { describe, expect, it } from 'vitest';
import { id } from './support/music.js';
import { names, suite } from './support/suite.js';

/** Gives each member its parent and its attribute's name, when it is loaded and when it is added. */
class Family {
  items = [];
  heard = [];
  join(member, note) {
    const { owner, name, loading } = inspectCollection(this);
    Object.assign(member, { parent: owner, parentKey: name });
    this.heard.push(loading ? 'load' : (note ?? 'append'));
    return this.items.push(member);
  }
  leave(member) {
    this.items.splice(this.items.indexOf(member), 1);
  }
  everyone() {
    return this.items;
  }
  dropFirst() {
    this.items.shift();
  }
}
const family = customCollection(Family, { appender: 'join', remover: 'leave', iterator: 'everyone' });

const KINDS = {
  list: 'list',
  set: 'set',
  byName: keyedMap('name'),
  byPair: keyedMap(['name', 'position']),
  byFunction: keyedMap((part) => part.name.toUpperCase(), {
    assign: (part, key) => Object.assign(part, { name: key.toLowerCase() }),
  }),
  strict: keyedMap('name', { assign: false }),
  ordered: orderedList('position'),
  family,
  frozen: readOnly(),
  once: writeOnce('set'),
  log: 'writeOnly',
};
const each = (make) => Object.fromEntries(Object.keys(KINDS).map(make));

class Box extends entity('box', {
  id: id(),
  ...each((key) => [
    key,
    () =>
      oneToMany(Part, {
        backref: `${key}Box`,
        collection: KINDS[key],
        ...(key !== 'log' && { cascade: 'all', deleteOrphan: true }),
      }),
  ]),
  byColumn: () => oneToMany(Part, { foreignKey: () => Part.c.listId, collection: keyedMap(Part.c.id), viewOnly: true }),
  labels: () => associationProxy(Box.c.list, 'name'),
  positions: () => associationProxy(Box.c.byName, 'position'),
  makers: () => associationProxy(Box.c.set, 'maker', { create: (maker) => new Part({ maker }) }),
}) {}

class Maker extends entity('maker', { id: id(), name: varchar(20) }) {}

class Part extends entity(
  'part',
  {
    id: id(),
    name: varchar(20).default(''),
    position: integer().default(0),
    makerId: integer()
      .nullable()
      .references(() => Maker.c.id),
    maker: () => manyToOne(Maker).nullable(),
    ...each((key) => [
      `${key}Id`,
      integer()
        .nullable()
        .references(() => Box.c.id),
    ]),
    ...each((key) => [`${key}Box`, () => manyToOne(Box, { foreignKey: () => Part.c[`${key}Id`] }).nullable()]),
  },
  {
    unique: [
      ['orderedId', 'position'],
      ['byNameId', 'name'],
    ],
    checks: (c) => ({ position_not_negative: c.position.gte(0) }),
  },
) {}

const parts = (text) => [...text].map((name) => new Part({ name }));

suite('a collection', [Box], (t) => {
  const load = async (values, spec = {}) => {
    await t.save(new Box(values));
    const session = t.session();
    return [await session.query(Box).with(spec).one(), session];
  };
  const stored = async (order = 'name') => (await t.sql(`select name from part order by ${order}`)).join('');

  describe('list', () => {
    it('reads like an array', async () => {
      const [{ list }] = await load({ list: parts('abc') }, { list: true });
      expect([
        Array.isArray(list),
        list.length,
        list[1].name,
        list.at(-1).name,
        list[3],
        list.includes(list[0]),
        list.indexOf(list[2]),
      ]).toEqual([true, 3, 'b', 'c', undefined, true, 2]);
      expect(list).toEqual([...list]);
      expect([Object.keys(list), JSON.parse(JSON.stringify(list)).length, [].concat(list).length]).toEqual([
        ['0', '1', '2'],
        3,
        3,
      ]);
      expect(print(list)).toMatch(/^\[\s+Part \{/);
    });

    it.each([
      ['push', (list) => list.push(...parts('xy')), 'abcxy'],
      ['unshift', (list) => list.unshift(...parts('x')), 'xabc'],
      ['pop and shift', (list) => list.pop() && list.shift(), 'b'],
      ['splice', (list) => list.splice(1, 1, ...parts('xy')), 'axyc'],
      ['an index', (list) => Object.assign(list, { 1: parts('x')[0] }), 'axc'],
      ['length', (list) => Object.assign(list, { length: 0 }), ''],
      ["Array's own methods", (list) => Array.prototype.push.call(list, ...parts('x')), 'abcx'],
      ['removal in a loop', (list) => list.forEach((part) => void list.remove(part)), ''],
    ])('tracks a change through %s', async (_, change, expected) => {
      const [box, session] = await load({ list: parts('abc') }, { list: true });
      change(box.list);
      expect([names(box.list).join(''), box.list.every((part) => part.listBox === box)]).toEqual([expected, true]);
      await session.commit();
      expect(await stored()).toBe([...expected].sort().join(''));
    });

    it('throws for a change that it cannot track', () => {
      const { list } = new Box({ list: parts('ab') });
      for (const change of [
        () => delete list[0],
        () => Object.assign(list, { 5: list[0] }),
        () => Object.assign(list, { 0: list[1] }),
        () => list.fill(list[0]),
        () => Object.freeze(list),
      ]) {
        expect(change).toThrow(/Box\.list/);
      }
      expect(names(list)).toEqual(['a', 'b']);
    });

    it('keeps its order through removals anywhere in a long one', () => {
      const expected = parts('x'.repeat(60));
      const { list } = new Box({ list: expected });
      for (const index of [0, 58, 20, 20, 0, 30, 53]) list.remove(expected.splice(index, 1)[0]);
      const [back] = expected.splice(10, 1);
      list.remove(back);
      list.add(back, back);
      expect([...expected, back].every((part, index) => list[index] === part)).toBe(true);
      expect(list.length).toBe(53);
    });
  });

  it('is a set', async () => {
    const [{ set }, session] = await load({ set: parts('ab') }, { set: true });
    const [a] = set;
    set.add(a, ...parts('c'));
    expect([set.size, set.has(a), set.delete(a), set.delete(a)]).toEqual([3, true, true, false]);
    await session.commit();
    expect(await stored()).toBe('bc');
  });

  describe('map', () => {
    it('writes the key onto a member, and puts it in place of the one that had that key', async () => {
      const [box, session] = await load({ byName: parts('ab') }, { byName: true });
      const part = new Part({ position: 7 });
      box.byName.set('a', part);
      expect([part.name, part.byNameBox, [...box.byName.keys()], box.byName.get('a')]).toEqual([
        'a',
        box,
        ['a', 'b'],
        part,
      ]);
      await session.commit();
      expect(await t.sql('select name, position from part order by name')).toEqual([
        ['a', 7],
        ['b', 0],
      ]);
    });

    it('is keyed by several attributes, a function or a column', async () => {
      const [box, session] = await load({ list: parts('l') }, { byPair: true, byFunction: true, byColumn: true });
      box.byPair.set(['p', 2], new Part());
      box.byFunction.set('F', new Part());
      box.list.add(new Part({ name: 'm' }));
      await session.commit();
      expect([...box.byColumn].map(([key, part]) => box.byColumn.get(key) === part && key === part.id)).toEqual([
        true,
        true,
      ]);
      const again = await t.session().query(Box).with({ byPair: true, byFunction: true }).one();
      expect([again.byPair.get(['p', 2]).position, again.byPair.has(['p', 1]), again.byFunction.get('F').name]).toEqual(
        [2, false, 'f'],
      );
    });

    it('refuses a mismatch when it may not assign', () => {
      const { strict } = new Box();
      expect(() => strict.set('a', new Part({ name: 'b' }))).toThrow(/under a/);
      expect(strict.size).toBe(0);
    });

    it('is re-keyed when the key attribute changes, and back on rollback', async () => {
      const [{ byName }, session] = await load({ byName: parts('ab') }, { byName: true });
      const [a, b] = byName.values();
      a.name = 'c';
      b.name = 'a';
      expect([byName.get('c'), byName.get('a'), byName.has('b')]).toEqual([a, b, false]);
      await session.flush();
      await session.rollback();
      expect([byName.get('a'), byName.get('b')]).toEqual([a, b]);
    });

    it('does not depend on the order of constructor arguments', () => {
      const box = new Box();
      const members = [new Part({ byNameBox: box, name: 'a' }), new Part({ name: 'b', byNameBox: box })];
      expect([box.byName.get('a'), box.byName.get('b')]).toEqual(members);
    });

    it('never loses one of two members with one key', async () => {
      const [box, session] = await load({ byName: parts('ab'), strict: parts('s') }, { byName: true });
      const b = box.byName.get('b');
      for (const clash of [
        () => box.byName.add(...parts('a')),
        () => new Part({ name: 'a', byNameBox: box }),
        () => Object.assign(b, { name: 'a' }),
        () => box.byName.replace(parts('xx')),
      ]) {
        expect(clash).toThrow(/two members with the key/);
      }
      expect([b.name, box.byName.size, await t.writes(() => session.commit())]).toEqual(['b', 2, []]);
      box.strict.add(...parts('s'));
      await expect(session.flush()).rejects.toMatchObject({ code: 'DUPLICATE_KEY' });
      await t.sql(`insert into part (name, "strictId") values ('s', ${box.id})`);
      await expect(t.session().query(Box).with({ strict: true }).one()).rejects.toMatchObject({
        code: 'DUPLICATE_KEY',
      });
    });
  });

  describe('ordered list', () => {
    it('keeps its positions through any edit, under a unique constraint', async () => {
      const [{ ordered }, session] = await load({ ordered: parts('abcd') }, { ordered: true });
      const edits = [
        [() => ordered.reverse(), 'dcba'],
        [() => ordered.insert(0, ...parts('x')), 'xdcba'],
        [() => ordered.remove(ordered[1]), 'xcba'],
        [() => ordered.insert(3, ordered[0]), 'cbax'],
        [() => ordered.splice(1, 2, ...parts('yz')) && ordered.sort((a, b) => b.name.localeCompare(a.name)), 'zyxc'],
      ];
      for (const [edit, expected] of edits) {
        edit();
        await session.commit();
        expect(await t.sql('select name, position from part order by position')).toEqual(
          [...expected].map((name, index) => [name, index]),
        );
      }
      expect(names(await (await t.session().query(Box).one()).ordered).join('')).toBe('zyxc');
    });

    it('numbers members that are added or removed while it is unloaded', async () => {
      const [box, session] = await load({ ordered: parts('abc') });
      box.ordered.remove(await session.query(Part).where(Part.c.name.eq('a')).one());
      box.ordered.add(...parts('d'));
      session.add(new Part({ name: 'e', orderedBox: box }));
      await session.commit();
      expect(await t.sql('select name, position from part order by position')).toEqual([
        ['b', 0],
        ['c', 1],
        ['d', 2],
        ['e', 3],
      ]);
    });
  });

  describe("of the user's own class", () => {
    it('gives each member its parent and name, and tells a load from an append', async () => {
      const [box, session] = await load({ family: parts('a') }, { family: true });
      expect(box.family.join(parts('b')[0], 'with a note')).toBe(2);
      session.add(new Part({ name: 'c', familyBox: box }));
      expect([box.family instanceof Family, box.family.heard]).toEqual([true, ['load', 'with a note', 'append']]);
      expect(box.family.items.map(({ parent, parentKey }) => parent === box && parentKey)).toEqual(
        Array(3).fill('family'),
      );
      await session.commit();
      expect(await stored()).toBe('abc');
    });

    it('loses no change that goes round its appender and remover', async () => {
      const [box, session] = await load({ family: parts('ab') }, { family: true });
      box.family.dropFirst();
      box.family.items.push(...parts('c'));
      await session.commit();
      expect(await stored()).toBe('bc');
    });
  });

  it('is filled by the loader although it is read-only or write-once', async () => {
    const [{ id: key }] = await load({ once: parts('o') });
    await t.sql(`insert into part (name, "frozenId") values ('f', ${key})`);
    const box = await t.session().get(Box, key, { with: { frozen: true, once: true } });
    expect([names(box.frozen), names(box.once)]).toEqual([['f'], ['o']]);
    const changes = [
      () => box.frozen.pop(),
      () => new Part({ frozenBox: box }),
      () => Object.assign(box.frozen[0], { frozenBox: null }),
      () => box.once.add(new Part()),
      () => box.once.replace([]),
    ];
    for (const change of changes) expect(change).toThrow(/read-only|write-once/);
    expect(() => new Box().byColumn.add(new Part())).toThrow(/view-only/);
  });

  it('is unlinked when another is assigned in its place, and invalid once expired', async () => {
    const [box, session] = await load({ list: parts('ab') }, { list: true });
    const old = box.list;
    setAttribute(box, 'list', [old[0], ...parts('c')]);
    const current = box.list;
    old.push(...parts('x'));
    expect([inspectCollection(old).state, inspectCollection(current).state, names(old), old[2].listBox]).toEqual([
      'unlinked',
      'linked',
      ['a', 'b', 'x'],
      null,
    ]);
    current.add(...parts('d'));
    session.expire(box);
    expect(inspectCollection(current)).toMatchObject({
      state: 'invalid',
      owner: box,
      name: 'list',
      options: { backref: 'listBox' },
    });
    expect(() => current.pop()).toThrow(/expired/);
    await session.commit();
    expect(await stored()).toBe('acd');
  });

  describe('association proxy', () => {
    it('shows a column of a list, keeps the rows of values that stay, and works in queries', async () => {
      const [box, session] = await load({ labels: ['a', 'b'] });
      expect(() => box.labels.length).toThrow(NotLoadedError);
      box.labels.add('c');
      const labels = await box.labels;
      const [, b] = box.list;
      labels.remove('a');
      box.labels = ['b', 'c', 'd'];
      expect([[...labels], box.list[0], serialize(box, { labels: true }).labels]).toEqual([
        ['b', 'c', 'd'],
        b,
        ['b', 'c', 'd'],
      ]);
      expect(
        await Promise.all(['a', 'd'].map((label) => session.query(Box).where(Box.c.labels.contains(label)).count())),
      ).toEqual([0, 1]);
    });

    it('shows a map of values', async () => {
      const [box, session] = await load(
        {
          positions: new Map([
            ['a', 1],
            ['b', 2],
          ]),
        },
        { positions: true },
      );
      box.positions.set('a', 5);
      box.positions.set('c', 6);
      box.positions.delete('b');
      expect([box.positions.get('a'), Object.fromEntries(box.positions)]).toEqual([5, { a: 5, c: 6 }]);
      await session.commit();
      expect(await t.sql('select name, position from part order by name')).toEqual([
        ['a', 5],
        ['c', 6],
      ]);
    });

    it('shows the objects behind association objects', async () => {
      const [box, session] = await load({ makers: [new Maker({ name: 'm' }), new Maker({ name: 'n' })] });
      expect(await t.statements(async () => expect(names(await box.makers)).toEqual(['m', 'n']))).toHaveLength(2);
      const matching = (condition) => session.query(Box).where(condition).count();
      expect([
        await matching(Box.c.makers.any(Maker.c.name.eq('n'))),
        await matching(Box.c.makers.any(Maker.c.name.eq('x'))),
        await matching(Box.c.makers.contains(box.makers.at(0))),
      ]).toEqual([1, 0, 1]);
      expect(names((await t.session().query(Box).with({ makers: true }).one()).makers)).toEqual(['m', 'n']);
    });
  });

  it('is written and queried without ever being loaded, when it is write-only', async () => {
    const [box, session] = await load({ log: parts('abcd') });
    const page = await box.log.query().where(Part.c.name.gt('a')).orderBy(Part.c.name).offset(1).limit(1).all();
    box.log.remove(page[0]);
    box.log.add(...parts('e'));
    expect([names(page), await box.log.query().count(), inspect(box).isLoaded('log')]).toEqual([['c'], 4, false]);
    expect(() => [...box.log]).toThrow(/write-only/);
    expect(() => session.query(Box).with({ log: true })).toThrow(/write-only/);
    expect(
      await session
        .add(new Box({ log: parts('xy') }))
        .log.query()
        .count(),
    ).toBe(2);
  });
});

describe("a collection's mapping", () => {
  const configure = (collection) => {
    class Owner extends entity('owner', { id: id(), items: () => oneToMany(Item, { collection }) }) {}
    class Item extends entity('item', { id: id(), ownerId: integer().references(() => Owner.c.id) }) {}
    return connect({ dialect: sqlite(':memory:'), entities: [Owner] });
  };

  it('says so when an instance stands where a factory belongs', () => {
    const shared = new Set();
    for (const make of [
      () => configure(shared),
      () => customCollection(shared),
      () => configure(customCollection(() => shared)),
    ]) {
      expect(make).toThrow(/an instance of Set where a class or factory belongs/);
    }
  });

  it('lets a container reject the relationship', () => {
    const check = ({ label, options }) => {
      if (!options.deleteOrphan) throw new Error(`${label} needs deleteOrphan`);
    };
    expect(() => configure(customCollection(Set, { configure: check }))).toThrow('Owner.items needs deleteOrphan');
  });

  it('names an unknown kind, key or method', () => {
    expect(() => configure('bag')).toThrow(/installed kinds are: list, set/);
    expect(() => configure(keyedMap('nope'))).toThrow(/no mapped attribute "nope"/);
    expect(() => configure(customCollection(Family))).toThrow(/no method add/);
  });
});
