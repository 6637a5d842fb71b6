import {
  entity,
  integer,
  keyedMap,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  orderedList,
  subentity,
  table,
  varchar,
} from '@athanor/orm';
import { id } from './music.js';

const columns = () => ({ name: varchar(40), score: integer().default(0) });
const orgCode = (actions) => varchar(20).references(() => Org.c.code, actions);
const projectId = () => integer().references(() => Project.c.id, { onDelete: 'cascade' });

export class Org extends entity('org', {
  code: varchar(20).primaryKey(),
  ...columns(),
  charter: () => oneToOne(Charter, { backref: 'org', deleteOrphan: true }).nullable(),
  projects: () => oneToMany(Project, { backref: 'org', deleteOrphan: true, passiveDeletes: true }),
  seats: () => oneToMany(Seat, { backref: 'org', deleteOrphan: true }),
  locals: () => oneToMany(Person, { backref: 'home', collection: 'set' }),
  fans: () => manyToMany(Person, { through: fandom, backref: 'favourites' }),
}) {}

export class Charter extends entity('charter', {
  id: id(),
  ...columns(),
  orgCode: orgCode({ onUpdate: 'cascade' }).unique(),
  org: () => oneToOne(Org, { backref: 'charter' }),
}) {}

export class Project extends entity('project', {
  id: id(),
  ...columns(),
  orgCode: orgCode({ onUpdate: 'cascade', onDelete: 'cascade' }),
  org: () => manyToOne(Org, { backref: 'projects' }),
  steps: () => oneToMany(Step, { backref: 'project', collection: orderedList('position'), deleteOrphan: true }),
  notes: () => oneToMany(Note, { backref: 'project', collection: keyedMap('key'), deleteOrphan: true }),
  fresh: () => oneToMany(Step, { where: Step.c.score.eq(0) }),
}) {}

export class Step extends entity(
  'step',
  {
    id: id(),
    ...columns(),
    position: integer().default(0),
    projectId: projectId(),
    project: () => manyToOne(Project, { backref: 'steps' }),
  },
  { unique: [['projectId', 'position']] },
) {}

export class Note extends entity('note', {
  id: id(),
  ...columns(),
  key: varchar(20),
  projectId: projectId(),
  project: () => manyToOne(Project, { backref: 'notes' }),
}) {}

export class Person extends entity(
  'person',
  {
    id: id(),
    ...columns(),
    kind: varchar(20).discriminator(),
    version: integer().version(),
    badge: integer().nullable().unique(),
    homeCode: orgCode().nullable(),
    home: () => manyToOne(Org, { backref: 'locals' }).nullable(),
    seats: () => oneToMany(Seat, { backref: 'person', cascade: 'delete' }),
    desk: () => oneToOne(Desk, { backref: 'person' }).nullable(),
    favourites: () => manyToMany(Org, { through: fandom, backref: 'fans' }),
  },
  { identity: 'person' },
) {}

export class Manager extends subentity(
  Person,
  { reports: () => oneToMany(Engineer, { backref: 'manager', passiveDeletes: true }) },
  { table: 'manager', identity: 'manager' },
) {}

export class Engineer extends subentity(
  Person,
  {
    managerId: integer()
      .nullable()
      .references(() => Manager.c.id, { onDelete: 'set null' }),
    manager: () => manyToOne(Manager, { backref: 'reports' }).nullable(),
  },
  { table: 'engineer', identity: 'engineer' },
) {}

export class Desk extends entity('desk', {
  id: id(),
  ...columns(),
  personId: integer()
    .nullable()
    .unique()
    .references(() => Person.c.id),
  person: () => oneToOne(Person, { backref: 'desk' }).nullable(),
}) {}

export class Seat extends entity('seat', {
  orgCode: orgCode({ onUpdate: 'cascade' }).primaryKey(),
  personId: integer()
    .primaryKey()
    .references(() => Person.c.id),
  ...columns(),
  org: () => manyToOne(Org, { backref: 'seats' }),
  person: () => manyToOne(Person, { backref: 'seats' }),
}) {}

export const fandom = table('fandom', {
  orgCode: orgCode().primaryKey(),
  personId: integer()
    .primaryKey()
    .references(() => Person.c.id),
});

export const classes = { Org, Charter, Project, Step, Note, Person, Manager, Engineer, Desk, Seat };

export const org = (code, more = {}) => new Org({ code, name: code, ...more });

export const project = (name, steps = [], notes = []) =>
  new Project({
    name,
    steps: steps.map((step) => new Step({ name: step })),
    notes: notes.map((key) => new Note({ name: key, key })),
  });

export const named = (session, Class, name) => session.query(Class).where(Class.c.name.eq(name));
