import { connect, listen, select, sql } from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { featuresOf, mappingFor } from './support/crossing-mapping.js';
import { mergeDetached, STEPS } from './support/crossing-steps.js';
import { dialectFor } from './support/suite.js';

const SEEDS = Number(process.env.ATHANOR_MODEL_SEEDS ?? 4);
const [TRANSACTIONS, STEPS_EACH] = [10, 7];
const byId = (rows) => [...rows].sort((a, b) => a.id - b.id);
const keysOf = (objects) => byId(objects.values()).map(({ id }) => id);

/** One seed's mapping, its history, and a model of plain records that says what the rows must be. */
class Run {
  model = { shelves: {}, items: {}, tags: {}, labels: {} };
  log = [];
  #state;
  #counter = 10;

  constructor(scratch, seed) {
    this.#state = seed * 104_729 + 7;
    this.features = featuresOf(seed, (limit) => this.below(limit));
    Object.assign(this, mappingFor(`s${seed}`, this.features));
    this.db = connect({ dialect: dialectFor(scratch), ...this.options });
    this.where = this.features.tenants ? { tenant: 'north' } : {};
  }

  below(limit) {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state % limit;
  }

  pick = (items) => items[this.below(Math.max(items.length, 1))];
  next = () => ++this.#counter;
  key = (id) => (this.features.sharedKeys ? [1, id] : id);
  inOrg = ({ c }) => (this.features.sharedKeys ? c.org.eq(1) : sql`1 = 1`);

  /** A restricted session does not see secret items. */
  open(restricted) {
    const session = this.db.session(this.where);
    const { Item } = this;
    if (restricted && this.features.hiding === 'criterion') session.addCriterion(Item, Item.c.secret.eq(false));
    else if (restricted)
      listen(session, 'query', (event) => event.entityClass === Item && event.where(Item.c.secret.eq(false)));
    return session;
  }

  itemsOf(shelfId, restricted) {
    const isSeen = ({ deleted, secret }) => !deleted && !(restricted && secret);
    return Object.values(this.model.items).filter((item) => isSeen(item) && (shelfId ?? item.shelfId) === item.shelfId);
  }

  async #withObject(Class, rows) {
    const row = this.pick(rows);
    return row ? [row, await this.session.get(Class, this.key(row.id))] : [];
  }

  anItem = () => this.#withObject(this.Item, this.itemsOf(undefined, this.restricted));
  aShelf = () =>
    this.#withObject(
      this.Shelf,
      Object.values(this.model.shelves).filter(({ deleted }) => !deleted),
    );
  aTag = () => this.#withObject(this.Tag, Object.values(this.model.tags));

  newItem(shelfId, Class, secret) {
    const id = this.next();
    const [kind, pages] = Class === this.Book ? ['book', 0] : ['item', undefined];
    this.model.items[id] = {
      id,
      kind,
      name: `item ${id}`,
      score: 0,
      body: 0,
      pages,
      secret,
      shelfId,
      tags: [],
      deleted: 0,
    };
    return this.model.items[id];
  }

  /** A soft delete leaves the links and labels, which are of classes that it does not keep. */
  deleteItem(item, time) {
    item.deleted = time;
    if (this.trash) return;
    delete this.model.items[item.id];
    for (const { id, itemId } of Object.values(this.model.labels)) if (itemId === item.id) delete this.model.labels[id];
  }

  async seed() {
    await this.db.createAll(this.where);
    await using session = this.open(false);
    for (const id of [1, 2, 3]) {
      this.model.shelves[id] = { id, name: '', deleted: 0 };
      this.model.tags[id] = { id };
      session.addAll([new this.Shelf({ id }), new this.Tag({ id })]);
      if (this.features.sharedKeys) session.addAll([new this.Shelf({ org: 2, id }), new this.Tag({ org: 2, id })]);
      for (const [Class, secret] of [
        [this.Item, true],
        [this.Item, false],
        [this.Book ?? this.Item, false],
      ]) {
        const row = Object.assign(this.newItem(id, Class, secret), { body: id });
        session.add(
          new Class({ id: row.id, name: row.name, body: id, secret, shelfId: id, wholeId: row.id - 1 - this.below(3) }),
        );
      }
    }
    await session.commit();
  }

  async step() {
    const name = this.pick(Object.keys(STEPS));
    this.log.push(name);
    await STEPS[name](this);
  }

  async transact() {
    const before = structuredClone(this.model);
    this.restricted = this.below(2) === 0;
    this.wroteInBulk = false;
    this.log.push(this.restricted ? '| restricted:' : '| free:');
    await using session = this.open(this.restricted);
    this.session = session;
    if (this.below(2)) await mergeDetached(this);
    for (let count = 0; count < STEPS_EACH; count++) await this.step();
    if (this.below(6) > 0) await session.commit();
    else {
      await session.rollback();
      this.model = before;
    }
    // The objects that lived through it all must agree too.
    expect(await this.graphBy(session, 'selectIn')).toEqual(this.expectedGraph(this.restricted));
  }

  rows = async (source) => byId(await this.db.execute(select().from(source).where(this.inOrg(source)), this.where));

  async checkRows() {
    const { model } = this;
    const [shelves, items, links] = [
      await this.rows(this.Shelf),
      await this.rows(this.Item),
      await this.rows(this.links),
    ];
    const books =
      this.features.inheritance === 'joined' ? await this.db.execute(select().from(this.Book), this.where) : items;
    const asRecord = ({ id, kind, name, score, body, secret, shelfId, deletedAt }) => {
      const pages = kind === 'book' ? books.find((book) => book.id === id).pages : undefined;
      const tags = links.flatMap(({ itemId, tagId }) => (itemId === id ? [tagId] : [])).sort((a, b) => a - b);
      return { id, kind, name, score, body, pages, secret, shelfId, tags, deleted: deletedAt !== null };
    };
    const marked = (rows) => Object.values(rows).map((row) => ({ ...row, deleted: row.deleted > 0 }));
    expect(items.map(asRecord)).toEqual(marked(model.items));
    expect(shelves.map(({ id, name, deletedAt }) => ({ id, name, deleted: deletedAt !== null }))).toEqual(
      marked(model.shelves),
    );
    expect(shelves.filter(({ net, gross, deletedAt }) => gross !== 2 * net && !deletedAt)).toEqual([]);
    expect(await this.rows(this.Label)).toMatchObject(Object.values(model.labels));
    return items;
  }

  /** A row that has changed has a later version, and without bulk statements, a history that ends in its values. */
  async checkHistory(before, after) {
    const history =
      this.trail &&
      !this.wroteInBulk &&
      byId(
        (await this.db.execute(select().from(this.trail.table), this.where)).map((row) => ({
          ...row,
          id: Number(row.id),
        })),
      );
    for (const row of after) {
      const old = before.find(({ id }) => id === row.id);
      const changed = ['score', 'body', 'shelfId', 'version'].filter((column) => old && old[column] !== row[column]);
      if (this.features.versions && changed.length > 0) expect(row.version).toBeGreaterThan(old.version);
      for (const column of history ? changed : []) {
        const last = history.findLast(
          ({ rowKey, changes }) => JSON.parse(rowKey).at(-1) === row.id && changes[column]?.to !== undefined,
        );
        expect([row.id, column, last?.changes[column].to]).toEqual([row.id, column, row[column]]);
      }
    }
  }

  expectedGraph(restricted) {
    const labelsOf = ({ id }) => Object.values(this.model.labels).filter(({ itemId }) => itemId === id);
    const shelves = Object.values(this.model.shelves).filter(({ deleted }) => !deleted);
    return shelves.map(({ id }) => {
      const items = this.itemsOf(id, restricted);
      const labelled = (item) => [...new Set(labelsOf(item).map(({ tagId }) => tagId))].sort((a, b) => a - b);
      const ranked = keysOf(items.filter(({ score }) => score > 4));
      return { id, ranked, items: items.map((item) => [item.id, item.score, item.tags, labelled(item)]) };
    });
  }

  async graphBy(session, loader) {
    const how = { $strategy: loader === 'joined' ? loader : 'selectIn' };
    const spec = loader === 'await' ? {} : { ranked: how, items: { ...how, tags: how, labelled: how } };
    const query = session.query(this.Shelf).where(this.inOrg(this.Shelf)).with(spec);
    const graph = [];
    for (const shelf of byId(await (loader === 'plain' ? query.plain() : query).all())) {
      const items = [];
      for (const item of byId((await shelf.items).values()))
        items.push([item.id, item.score, keysOf(await item.tags), keysOf(await item.labelled)]);
      graph.push({ id: shelf.id, ranked: keysOf(await shelf.ranked), items });
    }
    return graph;
  }

  /** Counts, annotations, trees and pages must show a restricted session just what the loaders do. */
  async checkReads(rows) {
    const { Shelf, Item } = this;
    const seen = this.itemsOf(undefined, true);
    const treeOf = (id) => [
      id,
      seen.filter((item) => rows.find((row) => row.id === item.id).wholeId === id).map((part) => treeOf(part.id)),
    ];
    const outline = ({ id, parts }) => [id, byId(parts).map(outline)];
    for (const plain of [false, true]) {
      await using session = this.open(true);
      const from = (Class, spec) => {
        const query = session.query(Class).where(this.inOrg(Class)).orderBy(Class.c.id).with(spec);
        return plain ? query.plain() : query;
      };
      const shelves = await from(Shelf, { size: true }).annotate({ high: Shelf.c.ranked.count() }).all();
      expect(shelves.map((shelf) => [(shelf.entity ?? shelf).size, shelf.high])).toEqual(
        this.expectedGraph(true).map(({ items, ranked }) => [items.length, ranked.length]),
      );
      const items = await from(Item, { tagCount: true, parts: { $recursive: true } }).all();
      expect(items.map((item) => [item.tagCount, outline(item)])).toEqual(
        seen.map(({ id, tags }) => [tags.length, treeOf(id)]),
      );
      const pages = from(Item, {});
      const first = await pages.page({ size: 2, total: true });
      expect(first.total).toBe(seen.length);
      if (!first.next) continue;
      const { previous } = await pages.page({ size: 2, after: first.next });
      expect(keysOf((await pages.page({ size: 2, before: previous })).items)).toEqual(keysOf(seen.slice(0, 2)));
    }
  }

  /** A transaction that may commit, and whose rows must then be as the model says, and afterwards as they were. */
  async transactInVain() {
    const before = structuredClone(this.model);
    await this.db.rolledBack(async () => {
      await this.transact();
      await this.checkRows();
    });
    this.model = before;
  }

  async checkLoaders() {
    const expected = this.expectedGraph(true);
    for (const loader of ['selectIn', 'joined', 'await', 'plain']) {
      await using session = this.open(true);
      expect(await this.graphBy(session, loader), loader).toEqual(expected);
    }
    await using session = this.open(true);
    const { Shelf, Item } = this;
    const secret = Item.c.secret.eq(true);
    expect(await session.query(Shelf).where(Shelf.c.items.any(secret)).count()).toBe(0);
    expect(await session.query(Shelf).join(Shelf.c.items).where(secret).count()).toBe(0);
    expect(
      await session
        .query(this.Book ?? Item)
        .where(secret)
        .count(),
    ).toBe(0);
    expect(await session.execute(select().from(Item).where(secret))).toEqual([]);
  }
}

describeDatabases('generated mappings and histories', (scratch) => {
  it.each(Array.from({ length: SEEDS }, (_, index) => index + 1))(
    'agree with a plain model for seed %i',
    async (seed) => {
      const run = new Run(scratch, seed);
      try {
        await run.seed();
        let items = await run.checkRows();
        for (let count = 0; count < TRANSACTIONS; count++) {
          await (count === TRANSACTIONS / 2 ? run.transactInVain() : run.transact());
          const before = items;
          items = await run.checkRows();
          await run.checkHistory(before, items);
          await run.checkLoaders();
          await run.checkReads(items);
        }
      } catch (error) {
        throw Object.assign(error, {
          message: `${error.message}\n${JSON.stringify(run.features)}\n${run.log.join(' ')}`,
        });
      } finally {
        await run.db.close();
      }
    },
  );
});
