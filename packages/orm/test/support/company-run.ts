import { isDeepStrictEqual } from 'node:util';
import { inspect, select } from '@athanor/orm';
import { expect } from 'vitest';
import { classes, fandom, Step } from './company.js';
import { CompanyModel, isA, JOINS, STEPS } from './company-model.js';
import { emptyTables } from './suite.js';

class Undo extends Error {}

const COLUMNS = ['score', 'code', 'key', 'badge'];
const WEIGHTS = {
  create: 12,
  setScore: 2,
  move: 10,
  replace: 3,
  reorder: 3,
  setNote: 2,
  rekey: 2,
  swapBadges: 1,
  link: 3,
  delete: 2,
  load: 5,
  loadPart: 2,
  expire: 1,
  refresh: 1,
  bulkUpdate: 1,
  bulkMove: 1,
  bulkDelete: 1,
  flush: 2,
  together: 1,
  duringFlush: 2,
  savepoint: 2,
  leaveSavepoint: 3,
  failFlush: 1,
  commit: 2,
  rollback: 1,
  reopen: 4,
  readd: 1,
  merge: 1,
};
const ACTIONS = Object.entries(WEIGHTS).flatMap(([action, weight]) => Array(weight).fill(action));
const EDITS = ['create', 'setScore', 'move', 'link', 'delete', 'swapBadges'];

function hash(text) {
  let value = 2166136261;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 16777619);
  value = Math.imul(value ^ (value >>> 15), 2246822507);
  return (value ^ (value >>> 13)) >>> 0;
}

/** Far quicker than `expect` where the values agree, which is a million times. */
function same(actual, expected, what) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual, what).toEqual(expected);
}

const membersOf = (view) => (view?.values ? [...view.values()] : view ? [view] : []);

/**
 * Makes the same edits to a session and to the model. Each seed is one step, whose choices hardly depend on the other
 * steps, so that a failing run shrinks well.
 */
export class Run {
  log = [];
  model = new CompanyModel();
  committed = new CompanyModel();
  held = new Map();
  /** Objects that a rollback may have left with undone values, and collections that may show only a part. */
  doubtful = new Set();
  partial = new Set();
  heldAtCommit = new Map();
  partialAtCommit = [];
  /** While set, an edit may use only objects that are at hand. */
  inFlight = false;
  depth = 0;

  constructor(t, seeds, { autoflush, without = [] }) {
    Object.assign(this, { t, autoflush, without, seeds: seeds.toReversed() });
    this.session = t.session({ autoflush });
  }

  roll(sides) {
    return hash(`${this.seed} ${this.rolls++}`) % sides;
  }

  pick(list) {
    const salt = this.roll(1e9);
    const weight = (item) => hash(`${salt} ${JSON.stringify(item)}`);
    const weights = list.map(weight);
    return list[weights.indexOf(Math.min(...weights))];
  }

  fresh(prefix) {
    return `${prefix}${this.roll(36 ** 5).toString(36)}`;
  }

  say(text) {
    this.log.push('  '.repeat(this.depth) + text);
  }

  /** The objects that may be edited without a statement, or else all. */
  candidates(base) {
    const usable = (name) => !this.inFlight || (this.held.has(name) && !this.doubtful.has(this.held.get(name)));
    return this.model.all(base).filter(usable);
  }

  query(name) {
    const Class = classes[this.model.rows[name].class];
    return this.session.query(Class).where(Class.c.name.eq(name));
  }

  async find(name) {
    if (!name) return null;
    const known = this.held.get(name);
    if (known && !this.doubtful.has(known)) return known;
    this.say(`query ${name}`);
    const found = await this.query(name).one();
    this.doubtful.delete(found);
    this.held.set(name, found);
    return found;
  }

  /** A whole collection. */
  async whole(name, view) {
    const owner = await this.find(name);
    if (this.partial.delete(`${name}.${view}`)) await this.session.load(owner, { [view]: true });
    return owner[view];
  }

  async create() {
    const className = this.pick(Object.keys(classes));
    const name = this.fresh(`${className}_`);
    const row = { class: className, score: this.roll(2) };
    if (className === 'Org') row.code = this.fresh('c');
    if (className === 'Note') row.key = this.fresh('k');
    if (isA(className, 'Person')) row.badge = this.roll(1e9);
    const { class: _, ...init } = row;
    const parents = JOINS.filter(({ child }) => isA(className, child)).map((join) => [
      join,
      this.pick([...this.candidates(join.parent), ...(join.owned ? [] : [null])]),
    ]);
    const wanted = Object.fromEntries(parents.map(([{ key }, parent]) => [key, parent]));
    if (this.model.rows[name]) return;
    if (
      parents.some(([join, parent]) => parent === undefined || this.model.clashes(join, { ...row, ...wanted }, parent))
    )
      return;
    for (const [{ key }, parent] of parents) init[key] = await this.find(parent);
    this.say(`add ${name} ${JSON.stringify({ ...row, ...wanted })}`);
    this.held.set(name, this.session.add(new classes[className]({ name, ...init })));
    this.model.rows[name] = row;
    for (const [join, parent] of parents) this.model.point(join, name, parent);
  }

  async set(name, key, value) {
    const object = await this.find(name);
    this.say(`${name}.${key} = ${value}`);
    object[key] = this.model.rows[name][key] = value;
  }

  async setScore() {
    const name = this.pick(this.candidates());
    if (name) await this.set(name, 'score', this.roll(3));
  }

  async rekey() {
    const name = this.pick([...this.model.all('Org'), ...this.model.all('Note')]);
    if (name) await this.set(name, name.startsWith('Org') ? 'code' : 'key', this.fresh('r'));
  }

  async swapBadges() {
    const [a, b] = [this.pick(this.candidates('Person')), this.pick(this.candidates('Person'))];
    if (a === b) return;
    const badges = [(await this.find(a)).badge, (await this.find(b)).badge];
    await this.set(a, 'badge', badges[1]);
    await this.set(b, 'badge', badges[0]);
  }

  /** Changes a reference from any of its three sides. */
  async move() {
    const join = this.pick(JOINS);
    const name = this.pick(this.candidates(join.child));
    const mayLeave = join.child !== 'Seat' || join.key === 'org';
    const target = this.pick([...this.candidates(join.parent), ...(mayLeave ? [null] : [])]);
    const row = this.model.rows[name];
    if (!name || target === undefined || this.model.clashes(join, row, target)) return;
    const way = this.roll(3);
    const from = way === 1 && !target && !this.inFlight ? await this.find(row[join.key]) : null;
    const [child, to] = [await this.find(name), await this.find(target)];
    const key = to && inspect(to).identity?.[0];
    if (way === 0 && key && key === (to.code ?? to.id) && inspect(to).status === 'persistent') {
      this.say(`${name}.${join.column} = key of ${target}`);
      child[join.column] = key;
    } else if (way === 1 && (to ?? from)) {
      this.say(`${target ?? row[join.key]}.${join.view}.${to ? 'add' : 'remove'}(${name})`);
      if (join.single) (to ?? from)[join.view] = to && child;
      else (to ?? from)[join.view][to ? 'add' : 'remove'](child);
    } else {
      this.say(`${name}.${join.key} = ${target}`);
      child[join.key] = to;
    }
    expect(child[join.key]).toBe(to);
    this.model.point(join, name, target);
  }

  async replace() {
    const join = this.pick(JOINS.filter(({ single, child }) => !single && child !== 'Seat' && child !== 'Note'));
    const name = this.pick(this.model.all(join.parent));
    if (!name) return;
    const wanted = this.model.all(join.child).filter((member) => hash(`${this.seed}${member}`) % 2);
    const members = [];
    for (const member of wanted) members.push(await this.find(member));
    const collection = await this.whole(name, join.view);
    this.say(`(await ${name}.${join.view}).replace(${wanted})`);
    if (this.roll(2)) collection.replace(members);
    else this.held.get(name)[join.view] = members;
    for (const child of this.model.children(join, name))
      if (!wanted.includes(child)) this.model.point(join, child, null);
    for (const child of wanted) this.model.point(join, child, name);
    if (join === STEPS) this.rank(wanted);
  }

  rank(steps) {
    for (const name of steps) if (this.model.rows[name]) this.model.rows[name].rank = ++this.model.clock;
  }

  async reorder() {
    const name = this.pick(this.model.all('Project'));
    if (!name) return;
    const steps = await this.whole(name, 'steps');
    this.say(`(await ${name}.steps).reverse()`);
    steps.reverse();
    this.rank(this.model.children(STEPS, name).reverse());
  }

  /** Puts one note in the place of another. */
  async setNote() {
    const [name, replaced] = [this.pick(this.model.all('Note')), this.pick(this.model.all('Note'))];
    if (name === replaced) return;
    const { key, project } = this.model.rows[replaced];
    const note = await this.find(name);
    const notes = await this.whole(project, 'notes');
    this.say(`(await ${project}.notes).set(key of ${replaced}, ${name})`);
    notes.set(key, note);
    this.model.delete(replaced);
    Object.assign(this.model.rows[name], { key, project });
  }

  async link() {
    const pair = [this.pick(this.candidates('Org')), this.pick(this.candidates('Person'))];
    if (pair.includes(undefined)) return;
    const [org, person] = [await this.find(pair[0]), await this.find(pair[1])];
    const method = this.roll(3) ? 'add' : 'remove';
    const fromOrg = this.roll(2);
    this.say(fromOrg ? `${pair[0]}.fans.${method}(${pair[1]})` : `${pair[1]}.favourites.${method}(${pair[0]})`);
    if (fromOrg) org.fans[method](person);
    else person.favourites[method](org);
    this.model.fans[method === 'add' ? 'add' : 'delete'](pair.join(' '));
  }

  async delete() {
    const name = this.pick(this.candidates());
    if (!name) return;
    const object = await this.find(name);
    this.say(`delete ${name}`);
    this.session.delete(object);
    this.model.delete(name);
  }

  async load() {
    const name = this.pick(this.model.all());
    if (!name) return;
    const object = await this.find(name);
    const keys = inspect(object.constructor).mapper.relationships.map(({ key }) => key);
    const key = this.pick(keys);
    const way = this.pick(['await', 'load', 'selectIn', 'joined']);
    this.say(`${way} ${name}.${key}`);
    if (way === 'await') await object[key];
    else if (way === 'load') await this.session.load(object, { [key]: true });
    else
      await this.query(name)
        .with({ [key]: { $strategy: way } })
        .all();
  }

  async loadPart() {
    const views = JOINS.filter(({ single }) => !single).map(({ parent, view }) => [parent, view]);
    const [base, view] = this.pick([...views, ['Org', 'fans'], ['Person', 'favourites']]);
    const name = this.pick(this.model.all(base));
    if (!name) return;
    const owner = await this.find(name);
    this.say(`load one of ${name}.${view}`);
    await this.session.load(owner, { [view]: { $limit: 1 } });
    this.partial.add(`${name}.${view}`);
  }

  async expire() {
    const name = this.pick(this.model.all());
    if (!name) return;
    const object = await this.find(name);
    this.say(`expire ${name}`);
    this.session.expire(object);
  }

  async refresh() {
    const name = this.pick(this.model.all());
    const object = await this.find(name);
    if (!object || (!this.autoflush && inspect(object).status === 'pending')) return;
    this.say(`refresh ${name}`);
    await this.session.refresh(object);
  }

  async bulkUpdate() {
    const className = this.pick(Object.keys(classes));
    const [{ c }, from, to] = [classes[className], this.roll(3), this.roll(3)];
    this.say(`bulk update ${className} score ${from} to ${to}`);
    const matching = this.model.all(className).filter((name) => this.model.rows[name].score === from);
    expect(await this.session.query(classes[className]).where(c.score.eq(from)).update({ score: to })).toBe(
      matching.length,
    );
    for (const name of matching) this.model.rows[name].score = to;
  }

  async bulkMove() {
    const join = this.pick(JOINS.filter(({ view }) => ['projects', 'locals', 'reports'].includes(view)));
    const [name, target] = [this.pick(this.model.all(join.child)), this.pick(this.model.all(join.parent))];
    if (!name || !target) return;
    const parent = await this.find(target);
    await this.flush();
    this.say(`bulk update ${name}.${join.column} to ${target}`);
    await this.query(name).update({ [join.column]: parent.code ?? parent.id });
    this.model.point(join, name, target);
  }

  async bulkDelete() {
    const name = this.pick(
      ['Project', 'Step', 'Note', 'Seat', 'Desk', 'Charter'].flatMap((base) => this.model.all(base)),
    );
    if (!name) return;
    this.say(`bulk delete ${name}`);
    expect(await this.query(name).delete()).toBe(1);
    this.model.delete(name);
  }

  async flush() {
    this.say('flush');
    await this.session.flush();
    await this.check();
  }

  async together() {
    const wanted = [0, 1, 2].map(() => this.pick(this.model.all())).filter(Boolean);
    this.say(`flush, and query ${wanted} together`);
    const [, ...found] = await Promise.all([this.session.flush(), ...wanted.map((name) => this.query(name).one())]);
    for (const object of found) this.held.set(object.name, object);
    await this.check();
  }

  /** Edits objects at some point while a flush is under way. */
  async duringFlush() {
    const [ticks, edit] = [this.roll(40), this.pick(EDITS)];
    this.say(`start a flush, and wait ${ticks} ticks`);
    const flushing = this.session.flush();
    flushing.catch(() => {});
    for (let tick = 0; tick < ticks; tick++) await null;
    this.inFlight = true;
    await this[edit]();
    this.inFlight = false;
    this.say('await the flush');
    await flushing;
  }

  goBackTo(model, heldBefore) {
    this.model = model.copy();
    for (const [name, object] of this.held) {
      if (!this.model.rows[name] || !this.session.has(object)) this.held.delete(name);
      else if (heldBefore.get(name) !== object) this.doubtful.add(object);
    }
  }

  trusted() {
    return new Map([...this.held].filter(([, object]) => !this.doubtful.has(object)));
  }

  async savepoint() {
    const [before, held, partial] = [this.model.copy(), this.trusted(), [...this.partial]];
    const undone = this.roll(3) > 0;
    this.say('savepoint');
    this.depth++;
    const work = this.session.savepoint(async () => {
      while (this.seeds.length > 0 && (await this.step()) !== 'leaveSavepoint');
      if (undone) throw new Undo();
    });
    await work.catch((error) => {
      if (!(error instanceof Undo)) throw error;
      this.goBackTo(before, held);
      for (const key of partial) this.partial.add(key);
    });
    this.depth--;
    this.say(undone ? 'savepoint undone' : 'savepoint kept');
    await this.check();
  }

  leaveSavepoint() {}

  async failFlush() {
    if (this.depth > 0) return;
    this.say('fail a flush');
    this.session.add(new Step({ name: 'stray', projectId: -1 }));
    await expect(this.session.flush()).rejects.toMatchObject({ name: 'ForeignKeyViolationError' });
    await this.rollback();
  }

  async rollback() {
    if (this.depth > 0) return;
    this.say('rollback');
    await this.session.rollback();
    this.goBackTo(this.committed, this.heldAtCommit);
    for (const key of this.partialAtCommit) this.partial.add(key);
    await this.check();
  }

  async commit() {
    if (this.depth > 0) return;
    this.say('commit');
    await this.session.commit();
    this.committed = this.model.copy();
    this.heldAtCommit = this.trusted();
    this.partialAtCommit = [...this.partial];
    await this.check();
  }

  async reopen() {
    if (this.depth > 0) return;
    await this.commit();
    this.say('reopen');
    await this.session.close();
    this.session = this.t.session({ autoflush: this.autoflush });
    this.held = new Map();
  }

  /** Closes the session and edits its objects, which `takeUp` then gives to a new one. */
  async editDetached(edits, takeUp) {
    if (this.depth > 0 || this.doubtful.size > 0) return;
    const held = this.held;
    await this.reopen();
    const next = this.held;
    const objects = () => this.model.all().flatMap((name) => held.get(name) ?? []);
    const before = objects();
    Object.assign(this, { held, inFlight: true });
    await this[this.pick(edits)]();
    Object.assign(this, { held: next, inFlight: false });
    for (const object of before) this.held.set(object.name, await takeUp(object));
    await this.commit();
  }

  readd() {
    return this.editDetached(['setScore', 'swapBadges', 'link'], (object) => {
      this.say(`add detached ${object.name}`);
      return this.session.add(object);
    });
  }

  merge() {
    // Each merge flushes the one before, so two of them cannot make a swap.
    return this.editDetached(['setScore', 'link'], (object) => {
      this.say(`merge ${object.name}`);
      return this.session.merge(object);
    });
  }

  async check() {
    await this.checkRows();
    for (const [name, object] of this.trusted()) {
      const { status } = inspect(object);
      same(status === 'persistent', name in this.model.rows, `${name} is ${status}`);
      if (status === 'persistent') this.checkObject(name, object);
    }
  }

  async checkRows() {
    const stored = {};
    for (const [className, Class] of Object.entries(classes)) {
      const columns = Object.fromEntries(inspect(Class).mapper.columns.map(({ key }) => [key, Class.c[key]]));
      const { tables } = inspect(Class).mapper;
      let statement = select(columns).from(tables[0].table);
      if (tables[1]) statement = statement.join(tables[1].table, tables[1].keyColumns[0].eq(classes.Person.c.id));
      for (const row of await this.session.execute(statement)) stored[row.name] = { ...row, class: className };
    }
    const rows = Object.values(stored);
    const nameOf = (base, key) =>
      key === null ? null : rows.find((row) => isA(row.class, base) && (row.code ?? row.id) === key)?.name;
    same(Object.keys(stored).sort(), this.model.all().sort(), 'the stored rows');
    for (const [name, row] of Object.entries(this.model.rows)) {
      for (const key of COLUMNS) same(stored[name][key], row[key], `stored ${name}.${key}`);
      for (const { key, column, parent } of this.model.joinsOf(name))
        same(nameOf(parent, stored[name][column]), row[key], `stored ${name}.${key}`);
      if (row.class !== 'Project') continue;
      const steps = this.model.children(STEPS, name);
      same(
        steps.toSorted((a, b) => stored[a].position - stored[b].position),
        steps,
        `stored order of ${name}`,
      );
    }
    const links = await this.session.execute(select().from(fandom));
    const pairs = links.map(({ orgCode, personId }) => `${nameOf('Org', orgCode)} ${nameOf('Person', personId)}`);
    same(pairs.sort(), [...this.model.fans].sort(), 'the stored links');
  }

  /** Before a flush, what it will delete is still to be seen. */
  checkObject(name, object, flushed = true) {
    const row = this.model.rows[name];
    const { isLoaded } = inspect(object);
    const checkMembers = (view, expected) => {
      if (!isLoaded(view)) return;
      const shown = membersOf(object[view])
        .map((member) => member.name)
        .filter((other) => flushed || this.model.rows[other]);
      const wanted = this.partial.has(`${name}.${view}`) ? expected.filter((other) => shown.includes(other)) : expected;
      same(view === 'steps' ? shown : shown.sort(), wanted, `${name}.${view}`);
    };
    for (const key of COLUMNS) same(object[key], row[key], `${name}.${key}`);
    for (const join of JOINS.filter(({ parent }) => isA(row.class, parent)))
      checkMembers(join.view, this.model.children(join, name));
    for (const { key, column } of this.model.joinsOf(name).filter(({ key }) => isLoaded(key))) {
      if (!flushed && object[key] && !this.model.rows[object[key].name]) continue;
      same(object[key]?.name ?? null, row[key], `${name}.${key}`);
      if (flushed) same(object[column], object[key]?.code ?? object[key]?.id ?? null, `${name}.${column}`);
    }
    if (row.class === 'Org') checkMembers('fans', this.model.linked(name));
    if (isA(row.class, 'Person')) checkMembers('favourites', this.model.linked(name));
    if (row.class !== 'Project') return;
    checkMembers(
      'fresh',
      this.model
        .children(STEPS, name)
        .filter((step) => this.model.rows[step].score === 0)
        .sort(),
    );
    if (isLoaded('notes')) for (const note of object.notes.values()) expect(object.notes.get(note.key)).toBe(note);
  }

  async step() {
    this.seed = this.seeds.pop();
    this.rolls = 0;
    const action = ACTIONS[this.roll(ACTIONS.length)];
    if (!this.without.includes(action)) await this[action]();
    for (const [name, object] of this.trusted()) if (this.model.rows[name]) this.checkObject(name, object, false);
    return action;
  }

  async all() {
    try {
      while (this.seeds.length > 0) await this.step();
      await this.commit();
    } finally {
      await this.session.close();
      await emptyTables(this.t.db, this.t.kind);
    }
  }
}

/** Each run leaves out a third of the actions, so that the others meet in longer rows. */
export const leftOutOf = (run) =>
  Object.keys(WEIGHTS).filter((action) => action !== 'create' && hash(`${run} ${action}`) % 3 === 0);

export const seedsOf = (run, length) => Array.from({ length }, (_, index) => hash(`${run}/${index}`));

/** Resolves to undefined if the steps pass, and otherwise to the error and the steps that are needed for it. */
export async function findFailure(t, seeds, options) {
  const attempt = (given) => {
    const run = new Run(t, given, options);
    return run.all().then(
      () => undefined,
      (error) => ({ error, seeds: given, log: run.log }),
    );
  };
  const kindOf = ({ error }) => error.code ?? error.message.replace(/_\w+|: expected.*/gs, '');
  let failure = await attempt(seeds);
  if (!failure) return undefined;
  for (const size of [32, 16, 8, 4, 2, 1, 1]) {
    for (let start = failure.seeds.length - size; start >= 0; start -= size) {
      const smaller = await attempt(failure.seeds.toSpliced(start, size));
      if (smaller && kindOf(smaller) === kindOf(failure)) failure = smaller;
    }
  }
  return failure;
}
