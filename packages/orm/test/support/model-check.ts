import { inspect, listen, select } from '@athanor/orm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { emptyTables, names, suite } from './suite.js';
import { baseOf, JOINS, TeamModel } from './team-model.js';
import { COLUMNS, defineTeams, readStored } from './teams.js';

class Undo extends Error {}

/** Makes the same random edits to a session and to the model, and compares them as it goes. */
class Run {
  model = new TeamModel();
  committed = new TeamModel();
  held = new Map();
  serial = 0;
  depth = 0;
  /** The objects loaded since the last commit, and those of them that a rollback has since put in doubt. */
  loaded = [];
  doubtful = new Set();

  constructor(t, { classes, taskLabel }, choices) {
    Object.assign(this, { t, classes, taskLabel, choices: choices.toReversed() });
    this.open();
  }

  open() {
    this.session = this.t.session();
    listen(this.session, 'load', ({ entity }) => this.loaded.push(entity));
  }

  goBackTo(model) {
    this.model = model;
    for (const entity of this.loaded) this.doubtful.add(entity);
  }

  roll(sides) {
    return (this.choices.pop() ?? 0) % sides;
  }

  pick(list) {
    return list.length > 0 ? list[this.roll(list.length)] : undefined;
  }

  async find(name) {
    if (name === null) return null;
    const Class = this.classes[baseOf(this.model.rows[name].class)];
    if (!this.held.has(name)) this.held.set(name, await this.session.query(Class).where(Class.c.name.eq(name)).one());
    return this.held.get(name);
  }

  freeCode() {
    const used = this.model.all('Label').map((name) => this.model.rows[name].code);
    return [...Array(used.length + 1).keys()].find((code) => !used.includes(code));
  }

  async create() {
    const className = this.pick(Object.keys(this.classes));
    const row = { class: className };
    for (const key of COLUMNS[className]) row[key] = key === 'code' ? this.freeCode() : this.roll(5);
    const { class: _, ...init } = row;
    for (const join of JOINS.filter(({ child }) => child === baseOf(className))) {
      const parent = this.pick([...this.model.all(join.parent), ...(join.required ? [] : [null])]);
      if (parent === undefined) return;
      row[join.key] = parent;
      init[join.key] = await this.find(parent);
    }
    const name = `${baseOf(className).toLowerCase()}${++this.serial}`;
    this.held.set(name, this.session.add(new this.classes[className]({ name, ...init })));
    this.model.rows[name] = row;
  }

  async setColumn() {
    const name = this.pick(this.model.all());
    if (!name) return;
    const key = this.pick(COLUMNS[this.model.rows[name].class]);
    const object = await this.find(name);
    object[key] = key === 'code' ? this.freeCode() : this.roll(5);
    this.model.rows[name][key] = object[key];
  }

  /** Changes a reference from any of its three sides. */
  async move() {
    const join = this.pick(JOINS);
    const name = this.pick(this.model.all(join.child));
    if (!name) return;
    const target = this.pick([...this.model.all(join.parent), null]);
    const [child, from, to] = [
      await this.find(name),
      await this.find(this.model.rows[name][join.key]),
      await this.find(target),
    ];
    const way = this.roll(3);
    if (way === 0 && to?.id !== undefined) child[`${join.key}Id`] = to.id;
    else if (way === 1 && to) to[join.backref].add(child);
    else if (way === 1 && from) from[join.backref].remove(child);
    else child[join.key] = to;
    expect(child[join.key]).toBe(to);
    this.model.point(join, name, target);
  }

  async replace() {
    const join = this.pick(JOINS);
    const name = this.pick(this.model.all(join.parent));
    if (!name) return;
    const wanted = this.model.all(join.child).filter(() => this.roll(3) === 0);
    const members = [];
    for (const member of wanted) members.push(await this.find(member));
    const parent = await this.find(name);
    const collection = await parent[join.backref];
    if (this.roll(2) === 0) collection.replace(members);
    else parent[join.backref] = members;
    for (const child of this.model.children(join, name))
      if (!wanted.includes(child)) this.model.point(join, child, null);
    for (const child of wanted) this.model.point(join, child, name);
  }

  async link() {
    const [task, label] = [this.pick(this.model.all('Task')), this.pick(this.model.all('Label'))];
    if (!task || !label) return;
    const objects = [await this.find(task), await this.find(label)];
    const present = this.roll(3) > 0;
    const [collection, member] = this.roll(2) === 0 ? [objects[0].labels, objects[1]] : [objects[1].tasks, objects[0]];
    collection[present ? 'add' : 'remove'](member);
    this.model.link(task, label, present);
  }

  async delete() {
    const name = this.pick(this.model.all());
    if (!name) return;
    this.session.delete(await this.find(name));
    this.model.delete(name);
  }

  async load() {
    const name = this.pick(this.model.all());
    if (!name) return;
    const object = await this.find(name);
    const { relationships } = inspect(object.constructor).mapper;
    const { key } = this.pick(relationships);
    const way = this.roll(4);
    if (way === 0) await this.session.load(object, { [key]: { $strategy: 'selectIn' } });
    else if (way === 1)
      await this.session
        .query(object.constructor)
        .with({ [key]: { $strategy: 'joined' } })
        .all();
    else if (way === 2) this.session.expire(object);
    else await object[key];
  }

  /** The rows that the transaction sees, as text by table and key. */
  async rawRows() {
    const { Bug, ...bases } = this.classes;
    const rows = new Map();
    for (const [name, Class] of [...Object.entries(bases), ['Task', Bug]]) {
      for (const row of await this.session.execute(select().from(Class))) {
        rows.set(`${name} ${row.id}`, (rows.get(`${name} ${row.id}`) ?? '') + JSON.stringify(row));
      }
    }
    for (const { taskId, labelId } of await this.session.execute(select().from(this.taskLabel)))
      rows.set(`link ${taskId} ${labelId}`, '');
    return rows;
  }

  async flush() {
    const plan = await this.session.plan();
    let before;
    const stop = listen(this.session, 'beforeFlush', async () => {
      before ??= await this.rawRows();
    });
    await this.session.flush().finally(stop);
    const after = await this.rawRows();
    before ??= after;
    const rowsOf = (entries) => entries.map(({ entity }) => `${baseOf(entity.constructor.name)} ${entity.id}`);
    const linksOf = (wanted) =>
      plan.links.filter(({ kind }) => kind === wanted).map(({ values }) => `link ${values.taskId} ${values.labelId}`);
    expect([...rowsOf(plan.inserts), ...linksOf('insert')].sort()).toEqual(
      [...after.keys()].filter((key) => !before.has(key)).sort(),
    );
    expect([...rowsOf(plan.deletes), ...linksOf('delete')].sort()).toEqual(
      [...before.keys()].filter((key) => !after.has(key)).sort(),
    );
    // An object that was loaded in work that was undone has even an equal value written.
    const isRewrite = ({ entity, changes }) =>
      this.doubtful.has(entity) && Object.values(changes).every(({ from, to }) => from === to);
    expect(rowsOf(plan.updates.filter((entry) => !isRewrite(entry))).sort()).toEqual(
      [...after.keys()].filter((key) => before.has(key) && before.get(key) !== after.get(key)).sort(),
    );
    this.checkObjects();
  }

  /** Every held object shows the model, on both sides of each backref, without loading anything. */
  checkObjects() {
    for (const [name, object] of this.held) {
      const row = this.model.rows[name];
      const info = inspect(object);
      expect(info.status === 'persistent', `${name} is ${info.status}`).toBe(row !== undefined);
      if (info.status === 'transient') expect(object.id).toBeUndefined();
      if (!row) continue;
      const base = baseOf(row.class);
      const checkMembers = (key, expected) => {
        if (info.isLoaded(key)) expect(names(object[key]).sort(), `${name}.${key}`).toEqual(expected.sort());
      };
      for (const key of COLUMNS[row.class]) expect(object[key], `${name}.${key}`).toBe(row[key]);
      for (const join of JOINS) {
        if (join.parent === base) checkMembers(join.backref, this.model.children(join, name));
        if (join.child !== base || !info.isLoaded(join.key)) continue;
        expect(object[join.key]?.name ?? null, `${name}.${join.key}`).toBe(row[join.key]);
        expect(object[`${join.key}Id`]).toBe(object[join.key]?.id ?? null);
      }
      if (base === 'Task' || base === 'Label')
        checkMembers(base === 'Task' ? 'labels' : 'tasks', this.model.linked(name));
    }
  }

  async savepoint() {
    const before = this.model.copy();
    const undone = this.roll(2) === 0;
    const work = this.session.savepoint(async () => {
      this.depth++;
      for (let steps = this.roll(8); steps > 0; steps--) await this.step();
      this.depth--;
      if (undone) throw new Undo();
    });
    await work.catch((error) => {
      if (!(error instanceof Undo)) throw error;
      this.goBackTo(before);
    });
    this.checkObjects();
  }

  async end(how = this.pick(['commit', 'rollback', 'reopen'])) {
    if (this.depth > 0) return;
    if (how === 'rollback') this.goBackTo(this.committed);
    this.loaded = [];
    await (how === 'rollback' ? this.session.rollback() : this.session.commit());
    this.committed = this.model.copy();
    this.checkObjects();
    expect(await readStored(this.t.db, this.classes)).toEqual(this.model.stored());
    if (how !== 'reopen') return;
    await this.session.close();
    this.held.clear();
    this.open();
  }

  step() {
    const weights = {
      create: 8,
      setColumn: 2,
      move: 7,
      replace: 2,
      link: 5,
      delete: 2,
      load: 4,
      flush: 2,
      savepoint: 1,
      end: 2,
    };
    return this[this.pick(Object.entries(weights).flatMap(([action, weight]) => Array(weight).fill(action)))]();
  }

  async all() {
    try {
      while (this.choices.length > 0) await this.step();
      await this.end('commit');
    } finally {
      await this.session.close();
      await emptyTables(this.t.db, this.t.kind);
    }
  }
}

/** Declares the model-based test of the unit of work, for classes mapped with these options. */
export function checkAgainstModel(title, entityOptions = {}) {
  const mapping = defineTeams(entityOptions);
  const scale = Number(process.env.ATHANOR_TEST_MODEL_SCALE ?? 1);
  suite(title, Object.values(mapping.classes), (t) => {
    it('stores, plans, keeps backrefs and rolls back as a simple model does', { timeout: 60_000 * scale }, async () => {
      const choices = fc.array(fc.noBias(fc.nat(1_000_000)), { minLength: 400, maxLength: 400 });
      const property = fc.asyncProperty(choices, (given) => new Run(t, mapping, given).all());
      await fc.assert(property, {
        seed: 20_261_220,
        numRuns: (t.kind === 'sqlite' ? 60 : 15) * scale,
        endOnFailure: true,
      });
    });
  });
}
