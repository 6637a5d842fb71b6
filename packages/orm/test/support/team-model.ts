/** Each reference, with its backref. A required one cascades and deletes orphans. */
export const JOINS = [
  { child: 'Member', key: 'team', parent: 'Team', backref: 'members' },
  { child: 'Member', key: 'mentor', parent: 'Member', backref: 'mentees' },
  { child: 'Team', key: 'lead', parent: 'Member', backref: 'leads' },
  { child: 'Project', key: 'team', parent: 'Team', backref: 'projects', required: true },
  { child: 'Task', key: 'project', parent: 'Project', backref: 'tasks', required: true },
];

export const baseOf = (className) => (className === 'Bug' ? 'Task' : className);

/** What should be stored, kept in the plainest way. Every change takes effect at once. */
export class TeamModel {
  rows = {};
  links = [];

  copy() {
    return Object.assign(new TeamModel(), structuredClone({ rows: this.rows, links: this.links }));
  }

  stored() {
    return { rows: this.rows, links: this.links.toSorted() };
  }

  all(base) {
    return Object.keys(this.rows).filter((name) => !base || baseOf(this.rows[name].class) === base);
  }

  children(join, parent) {
    return this.all(join.child).filter((name) => this.rows[name][join.key] === parent);
  }

  linked(name) {
    return this.links.filter((pair) => pair.includes(name)).map((pair) => pair.find((other) => other !== name));
  }

  link(task, label, present) {
    this.links = this.links.filter((pair) => pair[0] !== task || pair[1] !== label);
    if (present) this.links.push([task, label]);
  }

  point(join, child, parent) {
    if (parent === null && join.required) this.delete(child);
    else this.rows[child][join.key] = parent;
  }

  delete(name) {
    const base = baseOf(this.rows[name].class);
    delete this.rows[name];
    this.links = this.links.filter((pair) => !pair.includes(name));
    for (const join of JOINS.filter(({ parent }) => parent === base)) {
      for (const child of this.children(join, name)) this.point(join, child, null);
    }
  }
}
