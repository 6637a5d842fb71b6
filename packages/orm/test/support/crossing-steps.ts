import { insert, makeTransient, serialize } from '@athanor/orm';
import { expect } from 'vitest';

/** A step that must be refused, and leave the transaction as it was. */
const refused = (session, act) =>
  expect(session.savepoint(act)).rejects.toMatchObject({
    code: expect.stringMatching(/KEYS_DISAGREE|FOREIGN_KEY_VIOLATION/),
  });

/** What a history is made of. Each step changes the session and the model alike, or does nothing where it does not apply. */
export const STEPS = {
  async edit(run) {
    const [row, item] = await run.anItem();
    if (!row) return;
    const shelf = await item.shelf;
    const column = run.pick(item.pages === undefined ? ['score', 'body'] : ['score', 'body', 'pages']);
    run.model.shelves[row.shelfId].name = shelf.name = `shelf ${run.next()}`;
    row[column] = item[column] = run.below(10);
  },

  async add(run) {
    const [row, shelf] = await run.aShelf();
    if (!row) return;
    const Class = run.pick([run.Item, run.Book ?? run.Item]);
    const { id, name, secret } = run.newItem(row.id, Class, !run.restricted && run.below(3) === 0);
    const values = { id, name, secret };
    run.pick([
      () => shelf.items.add(new Class(values)),
      () => run.session.add(new Class({ ...values, shelf })),
      () => run.session.add(new Class({ ...values, shelfId: row.id })),
    ])();
  },

  async insertRows(run) {
    const [row] = await run.aShelf();
    if (!row) return;
    const Class = run.Book ?? run.Item;
    const { id, name } = run.newItem(row.id, Class, false);
    const values = { id, name, shelfId: row.id };
    run.wroteInBulk = true;
    if (run.features.inheritance === 'joined' || run.below(2)) await run.session.insert(Class, [values]);
    else {
      await run.session.execute(insert(Class).values({ ...values, ...(run.features.versions && { version: 1 }) }));
      run.session.expire();
    }
  },

  async move(run) {
    const [[row, item], [to, shelf]] = [await run.anItem(), await run.aShelf()];
    if (!row || !to) return;
    row.shelfId = to.id;
    run.pick([
      () => shelf.items.add(item),
      () => Object.assign(item, { shelf }),
      () => Object.assign(item, { shelfId: to.id }),
    ])();
  },

  async remove(run) {
    const [row, item] = await run.anItem();
    if (!row) return;
    if (run.below(2)) run.session.delete(item);
    else (await item.shelf).items.remove(item);
    run.deleteItem(row, run.next());
  },

  async deleteShelf(run) {
    const [row, shelf] = await run.aShelf();
    if (!row || run.below(2)) return;
    run.session.delete(shelf);
    const time = run.next();
    for (const item of run.itemsOf(row.id, false)) run.deleteItem(item, time);
    if (run.trash) row.deleted = time;
    else delete run.model.shelves[row.id];
  },

  async addShelf(run) {
    const id = run.next();
    run.session.add(new run.Shelf({ id }));
    run.model.shelves[id] = { id, name: '', deleted: 0 };
  },

  async restore(run) {
    const row = run.pick(Object.values(run.model.shelves).filter(({ deleted }) => deleted));
    if (!row) return;
    await run.trash.restore(run.session, run.Shelf, run.key(row.id));
    for (const item of Object.values(run.model.items)) if (item.deleted === row.deleted) item.deleted = 0;
    row.deleted = 0;
  },

  async tag(run) {
    const [[row, item], [tag, object]] = [await run.anItem(), await run.aTag()];
    if (!row || !tag) return;
    const tags = run.below(2) ? await item.tags : item.tags;
    const adds = run.below(3) > 0;
    tags[adds ? 'add' : 'remove'](object);
    row.tags = [...row.tags.filter((id) => id !== tag.id), ...(adds ? [tag.id] : [])].sort((a, b) => a - b);
  },

  async label(run) {
    const [[row, item], [tag]] = [await run.anItem(), await run.aTag()];
    if (!row || !tag) return;
    const id = run.next();
    item.labels.add(new run.Label({ id, tagId: tag.id }));
    run.model.labels[id] = { id, itemId: row.id, tagId: tag.id };
  },

  async deleteTag(run) {
    const [tag, object] = await run.aTag();
    if (!tag) return;
    if (Object.values(run.model.labels).some(({ tagId }) => tagId === tag.id))
      return refused(run.session, () => run.session.delete(object));
    run.session.delete(object);
    delete run.model.tags[tag.id];
    for (const item of Object.values(run.model.items)) item.tags = item.tags.filter((id) => id !== tag.id);
    const id = run.next();
    run.session.add(new run.Tag({ id }));
    run.model.tags[id] = { id };
  },

  async crossOrgs(run) {
    const [row, item] = await run.anItem();
    if (!row || !run.features.sharedKeys) return;
    const stranger = await run.session.get(run.Tag, [2, 1]);
    const act = run.pick([() => Object.assign(item, { mainTag: stranger }), () => item.tags.add(stranger)]);
    await expect(run.session.savepoint(act)).rejects.toMatchObject({ code: 'KEYS_DISAGREE' });
  },

  async bulkUpdate(run) {
    const [[shelf], [row, item]] = [await run.aShelf(), await run.anItem()];
    if (!shelf || !row) return;
    await run.session.flush();
    const { Item } = run;
    const items = run.session.query(Item).where(run.inOrg(Item));
    run.wroteInBulk = true;
    if (run.below(2)) {
      await items.where(Item.c.shelfId.eq(shelf.id)).update({ score: Item.c.score.add(1) });
      for (const other of run.itemsOf(shelf.id, run.restricted)) other.score++;
    } else {
      // As a handler would, with the version that its client had.
      const { version } = serialize(item);
      await items.where(Item.c.id.eq(row.id)).update({ score: ++row.score, ...(version && { version }) });
    }
  },

  async mergeValues(run) {
    const [row] = await run.anItem();
    if (!row) return;
    row.score = run.below(10);
    const Class = row.kind === 'book' ? run.Book : run.Item;
    const shelf = run.below(2) ? undefined : new run.Shelf({ id: row.shelfId });
    await run.session.merge(new Class({ id: row.id, score: row.score, shelf }));
  },

  async create(run) {
    const [[row], [tag]] = [await run.aShelf(), await run.aTag()];
    if (!row || !tag) return;
    const Class = run.pick([run.Item, run.Book ?? run.Item]);
    const wholeId = run.pick(run.itemsOf(undefined, run.restricted))?.id ?? null;
    const { id, name } = Object.assign(run.newItem(row.id, Class, false), { tags: [tag.id] });
    const input = { id, name, shelf: run.key(row.id), tags: [run.key(tag.id)] };
    const item = await run.session.create(Class, input, { id: true, name: true, shelf: true, tags: true });
    item.wholeId = wholeId;
  },

  async assign(run) {
    const [[row, item], [tag]] = [await run.anItem(), await run.aTag()];
    if (!row || !tag) return;
    Object.assign(row, { score: run.below(10), tags: [tag.id] });
    await run.session.assign(item, { score: row.score, tags: [run.key(tag.id)] }, { score: true, tags: true });
  },

  /** The members that the session cannot see must outlive a list that leaves them out. */
  async assignMembers(run) {
    const [row, shelf] = await run.aShelf();
    if (!row) return;
    await run.session.flush();
    const [dropped, ...kept] = run.itemsOf(row.id, run.restricted);
    const items = kept.map((item) => ({ id: item.id, score: ++item.score }));
    await run.session.assign(shelf, { items }, { items: { score: true } });
    if (dropped) run.deleteItem(dropped, run.next());
  },

  async copy(run) {
    const [row, item] = await run.anItem();
    if (!row) return;
    await run.session.flush();
    makeTransient(item);
    const { id, name } = run.newItem(row.shelfId, item.constructor, row.secret);
    Object.assign(run.model.items[id], { score: row.score, body: row.body, pages: row.pages });
    run.session.add(Object.assign(item, { id, name }));
  },

  async load(run) {
    const $strategy = run.pick(['selectIn', 'joined']);
    const narrowed = run.below(3) === 0 && { $where: run.Item.c.score.gt(2) };
    const items = { $strategy, ...narrowed, tags: true, labelled: { $strategy } };
    await run.session.query(run.Shelf).with({ items, ranked: { $strategy } }).all();
  },

  flush: (run) => run.session.flush(),

  async savepoint(run) {
    const before = structuredClone(run.model);
    const undone = run.below(2) === 0 && new Error('Undone.');
    const outcome = run.session.savepoint(async () => {
      for (let count = 0; count < 2; count++) await run.step();
      if (run.below(2)) await run.session.flush();
      if (undone) throw undone;
    });
    await outcome.catch((error) => {
      if (error !== undone) throw error;
      run.model = before;
    });
  },
};

/** Begins a transaction: a shelf that a restricted viewer has loaded and edited is merged by whoever comes next. */
export async function mergeDetached(run) {
  const row = run.pick(Object.values(run.model.shelves).filter(({ deleted }) => !deleted));
  if (!row) return;
  const viewer = run.open(true);
  const shelf = await viewer.get(run.Shelf, run.key(row.id), { with: { items: true } });
  await viewer.close();
  row.name = shelf.name = `merged ${run.next()}`;
  const [item] = shelf.items.values();
  if (item && run.below(2)) {
    shelf.items.remove(item);
    run.deleteItem(run.model.items[item.id], run.next());
  }
  await run.session.merge(shelf);
}
