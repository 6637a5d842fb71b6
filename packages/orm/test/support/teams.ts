import { entity, integer, manyToMany, manyToOne, oneToMany, subentity, table, varchar } from '@athanor/orm';

/** A model with every kind of tangle: cycles within and between tables, orphans, links and a joined subclass. */
export function defineTeams(options = {}) {
  const common = () => ({ id: integer().primaryKey().generated(), name: varchar(40).unique(), score: integer() });
  const owned = { cascade: 'all', deleteOrphan: true };

  class Team extends entity(
    'team',
    {
      ...common(),
      leadId: integer()
        .nullable()
        .references(() => Member.c.id),
      lead: () => manyToOne(Member, { backref: 'leads' }).nullable(),
      members: () => oneToMany(Member, { backref: 'team' }),
      projects: () => oneToMany(Project, { backref: 'team', ...owned }),
    },
    options,
  ) {}

  class Member extends entity(
    'member',
    {
      ...common(),
      teamId: integer()
        .nullable()
        .references(() => Team.c.id),
      mentorId: integer()
        .nullable()
        .references(() => Member.c.id),
      team: () => manyToOne(Team, { backref: 'members' }).nullable(),
      mentor: () => manyToOne(Member, { backref: 'mentees' }).nullable(),
      mentees: () => oneToMany(Member, { backref: 'mentor' }),
      leads: () => oneToMany(Team, { backref: 'lead' }),
    },
    options,
  ) {}

  class Project extends entity(
    'project',
    {
      ...common(),
      teamId: integer().references(() => Team.c.id),
      team: () => manyToOne(Team, { backref: 'projects' }),
      tasks: () => oneToMany(Task, { backref: 'project', ...owned }),
    },
    options,
  ) {}

  class Task extends entity(
    'task',
    {
      ...common(),
      kind: varchar(10).discriminator(),
      projectId: integer().references(() => Project.c.id),
      project: () => manyToOne(Project, { backref: 'tasks' }),
      labels: () => manyToMany(Label, { through: taskLabel, backref: 'tasks' }),
    },
    { identity: 'task', ...options },
  ) {}

  class Bug extends subentity(Task, { severity: integer() }, { table: 'bug', identity: 'bug' }) {}

  class Label extends entity(
    'label',
    {
      ...common(),
      code: integer().unique(),
      tasks: () => manyToMany(Task, { through: taskLabel, backref: 'labels' }),
    },
    options,
  ) {}

  const taskLabel = table('task_label', {
    taskId: integer()
      .primaryKey()
      .references(() => Task.c.id),
    labelId: integer()
      .primaryKey()
      .references(() => Label.c.id),
  });

  return { classes: { Team, Member, Project, Task, Bug, Label }, taskLabel };
}

export const REFERENCES = {
  Team: ['lead'],
  Member: ['team', 'mentor'],
  Project: ['team'],
  Task: ['project'],
  Bug: ['project'],
  Label: [],
};
export const COLUMNS = {
  Team: ['score'],
  Member: ['score'],
  Project: ['score'],
  Task: ['score'],
  Bug: ['score', 'severity'],
  Label: ['score', 'code'],
};

/** All that is stored, by name, as a separate session finds it. */
export async function readStored(db, { Team, Member, Project, Task, Label }) {
  await using session = db.session();
  const objects = [];
  for (const Class of [Team, Member, Project, Label]) objects.push(...(await session.query(Class).all()));
  const tasks = await session.query(Task).with({ labels: true }).all();
  const rows = {};
  for (const object of [...objects, ...tasks]) {
    const kind = object.constructor.name;
    rows[object.name] = { class: kind };
    for (const key of COLUMNS[kind]) rows[object.name][key] = object[key];
    for (const key of REFERENCES[kind]) rows[object.name][key] = object[key]?.name ?? null;
  }
  const links = tasks.flatMap((task) => task.labels.map((label) => [task.name, label.name])).sort();
  return { rows, links };
}
