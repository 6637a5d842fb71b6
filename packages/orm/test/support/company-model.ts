/** Each foreign key: the child's class, reference and column, the parent's class and view, and whether the child dies without a parent. */
export const JOINS = [
  ['Charter', 'org', 'orgCode', 'Org', 'charter', true],
  ['Project', 'org', 'orgCode', 'Org', 'projects', true],
  ['Seat', 'org', 'orgCode', 'Org', 'seats', true],
  ['Seat', 'person', 'personId', 'Person', 'seats', true],
  ['Step', 'project', 'projectId', 'Project', 'steps', true],
  ['Note', 'project', 'projectId', 'Project', 'notes', true],
  ['Person', 'home', 'homeCode', 'Org', 'locals', false],
  ['Engineer', 'manager', 'managerId', 'Manager', 'reports', false],
  ['Desk', 'person', 'personId', 'Person', 'desk', false],
].map(([child, key, column, parent, view, owned]) => ({
  child,
  key,
  column,
  parent,
  view,
  owned,
  single: view === 'charter' || view === 'desk',
}));

export const STEPS = JOINS.find(({ view }) => view === 'steps');

export const isA = (className, base) =>
  className === base || (base === 'Person' && (className === 'Manager' || className === 'Engineer'));

/** What the rows should be, by their names. A delete cascades at once. */
export class CompanyModel {
  rows = {};
  fans = new Set();
  clock = 0;

  copy() {
    return Object.assign(new CompanyModel(), structuredClone({ ...this }));
  }

  all(base) {
    return Object.keys(this.rows).filter((name) => !base || isA(this.rows[name].class, base));
  }

  joinsOf(name) {
    return JOINS.filter(({ child }) => isA(this.rows[name].class, child));
  }

  /** Steps come in their order, and others by name. */
  children(join, parent) {
    const found = this.all(join.child).filter((name) => this.rows[name][join.key] === parent);
    return join === STEPS ? found.sort((a, b) => this.rows[a].rank - this.rows[b].rank) : found.sort();
  }

  linked(name) {
    const pairs = [...this.fans].map((pair) => pair.split(' ')).filter((pair) => pair.includes(name));
    return pairs.map(([org, person]) => (org === name ? person : org)).sort();
  }

  /** Whether a move would give two seats one key, or two notes of a project. */
  clashes(join, row, parent) {
    const other = { Seat: join.key === 'org' ? 'person' : 'org', Note: 'key' }[join.child];
    const isTwin = (name) => this.rows[name] !== row && this.rows[name][other] === row[other];
    return other !== undefined && this.children(join, parent).some(isTwin);
  }

  point(join, name, parent) {
    const row = this.rows[name];
    if (!row || row[join.key] === parent) return;
    if (parent && join.single) for (const other of this.children(join, parent)) this.point(join, other, null);
    row[join.key] = parent;
    if (join === STEPS) row.rank = ++this.clock;
    if (!parent && join.owned) this.delete(name);
  }

  delete(name) {
    const { class: className } = this.rows[name];
    delete this.rows[name];
    for (const pair of this.fans) if (pair.split(' ').includes(name)) this.fans.delete(pair);
    for (const join of JOINS.filter(({ parent }) => isA(className, parent)))
      for (const child of this.children(join, name)) this.point(join, child, null);
  }
}
