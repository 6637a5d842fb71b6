import { entity, integer, manyToMany, manyToOne, oneToMany, serialize, subentity, varchar } from '@athanor/orm';
import { describe, expect, it } from 'vitest';
import { refusal } from './support/blog.js';
import { suite } from './support/suite.js';

class Node extends entity(
  'node',
  {
    id: integer().primaryKey(),
    kind: varchar(10).discriminator(),
    parentId: integer()
      .nullable()
      .index()
      .references(() => Node.c.id, { enforced: false }),
    parent: () => manyToOne(Node, { backref: 'children' }).nullable(),
    children: () => oneToMany(Node, { backref: 'parent' }),
    follows: () => manyToMany(Node),
    followers: () => manyToMany(Node, { backref: 'follows' }),
    size: integer().derived(() => Node.c.children.count()),
  },
  { identity: 'node' },
) {}
class Leaf extends subentity(Node, { color: varchar(10).default('green') }, { table: 'leaf', identity: 'leaf' }) {}

class Unit extends entity(
  'unit',
  {
    site: varchar(5).primaryKey(),
    code: varchar(5).primaryKey(),
    above: varchar(8).nullable(),
    units: () => oneToMany(Unit),
    nodeId: integer()
      .nullable()
      .references(() => Node.c.id),
    node: () => manyToOne(Node).nullable(),
  },
  { foreignKeys: [{ columns: ['site', 'above'], references: () => [Unit.c.site, Unit.c.code] }] },
) {}

const outline = ({ id, children }) => (children.length > 0 ? `${id}(${children.map(outline)})` : String(id));

suite('a recursive load', [Leaf, Unit], (t) => {
  const insert = (parents) =>
    t.db.transaction((session) =>
      session.insert(
        Node,
        Object.entries(parents).map(([id, parentId]) => ({ id: Number(id), parentId })),
      ),
    );
  const TREE = { 1: null, 2: 1, 3: 1, 4: 2, 5: 4, 6: 2, 9: null };

  describe.each(['tracked', 'plain'])('%s', (form) => {
    const load = (id, spec, session = t.session()) => {
      const query = session.query(Node).where(Node.c.id.eq(id)).with(spec);
      return (form === 'plain' ? query.plain() : query).one();
    };

    it('gives all levels in one statement, with what its spec names at each', async () => {
      await insert(TREE);
      let root;
      expect(
        await t.statements(async () => (root = await load(1, { children: { $recursive: true, size: true } }))),
      ).toHaveLength(2);
      expect([outline(root), root.children[0].children[0].size]).toEqual(['1(2(4(5),6),3)', 1]);
      await t.save(new Leaf({ id: 7, parentId: 5 }));
      expect((await load(4, { children: { $recursive: true } })).children[0].children[0].color).toBe('green');
    });

    it('filters, sorts and limits each level, and ends at what a criterion hides', async () => {
      await insert(TREE);
      expect(
        outline(await load(1, { children: { $recursive: true, $where: Node.c.id.ne(4), $orderBy: Node.c.id.desc() } })),
      ).toBe('1(3,2(6))');
      expect(outline(await load(1, { children: { $recursive: true, $limit: 1 } }))).toBe('1(2(4(5)))');
      const session = t.session();
      session.addCriterion(Node, Node.c.id.ne(4));
      expect(outline(await load(1, { children: { $recursive: true } }, session))).toBe('1(2(6),3)');
      expect((await load(5, { parent: { $recursive: true } }, session)).parent).toBeNull();
    });

    it('stops at a depth, and does not pass the last level off as childless', async () => {
      await insert(TREE);
      const [four] = (await load(1, { children: { $recursive: 2 } })).children[0].children;
      expect(four.id).toBe(4);
      if (form === 'plain') expect(four).not.toHaveProperty('children');
      else expect(() => four.children.length).toThrow(refusal('NOT_LOADED'));
    });

    it("goes past the engines' own limits, down and up", async () => {
      await insert(Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [n + 1, n || null])));
      let [low, high] = [
        await load(1, { children: { $recursive: true } }),
        await load(1500, { parent: { $recursive: true } }),
      ];
      while (low.children.length > 0) [low] = low.children;
      while (high.parent) high = high.parent;
      expect([low.id, high.id]).toEqual([1500, 1]);
    });

    it('ends on cyclic data, and over a link table', async () => {
      await insert({ 1: 3, 2: 1, 3: 2 });
      await t.sql('insert into node_follows (from_id, to_id) values (1, 2), (2, 3), (3, 2), (3, 3)');
      const root = await load(1, {
        children: { $recursive: true },
        follows: { $recursive: true },
        parent: { $recursive: 7 },
      });
      expect(root.children[0].children[0].children[0].children[0]).toBe(root.children[0]);
      expect(root.follows[0].follows[0].follows.map(({ id }) => id)).toEqual([2, 3]);
      expect(root.parent.parent.parent.parent.id).toBe(3);
    });
  });

  it('follows a composite key of texts', async () => {
    const rows = ['a', 'b'].flatMap((site) =>
      [
        ['x', null],
        ['y', 'x'],
        [`z${site}`, 'y'],
      ].map(([code, above]) => ({ site, code, above })),
    );
    await t.db.transaction((session) => session.insert(Unit, rows));
    const unit = await t.session().get(Unit, ['b', 'x'], { with: { units: { $recursive: true } } });
    expect(unit.units[0].units.map(({ code, units }) => [code, units.length])).toEqual([['zb', 0]]);
  });

  it('is written by serialize, which ends a cycle at the object that comes again', async () => {
    await insert({ 1: 2, 2: 1 });
    const spec = { children: { $recursive: true, $select: ['id'] } };
    const root = await t.session().get(Node, 1, { with: spec });
    expect(serialize(root, spec).children).toEqual([{ id: 2, children: [{ id: 1 }] }]);
    expect(serialize(root, { children: { $recursive: 1, $select: ['id'] } }).children).toEqual([{ id: 2 }]);
  });

  it('is refused by serialize before it could overflow the stack', async () => {
    await insert(Object.fromEntries(Array.from({ length: 501 }, (_, n) => [n + 1, n || null])));
    const spec = { children: { $recursive: true } };
    const root = await t.session().get(Node, 1, { with: spec });
    expect(JSON.stringify(serialize(root.children[0], spec))).toContain('"id":501');
    expect(() => serialize(root, spec)).toThrow('at most 500 levels');
  });

  it('is refused for another class, and for a depth that is none', () => {
    const session = t.session();
    expect(() => session.query(Unit).with({ node: { $recursive: true } })).toThrow(/does not lead from Unit to itself/);
    for (const $recursive of [0, 1.5, '2', 1e9])
      expect(() => session.query(Node).with({ children: { $recursive } })).toThrow(/number of levels/);
    expect(() => session.query(Node).with({ children: { $recursive: true, children: true } })).toThrow(/name it again/);
  });
});
