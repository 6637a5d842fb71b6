import {
  bigint,
  decimal,
  entity,
  inspect,
  integer,
  manyToMany,
  manyToOne,
  oneToMany,
  subentity,
  table,
  text,
  varchar,
} from '@athanor/orm';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { existing } from './support/existing.js';

const code = () => varchar(9);

class Team extends entity(
  'team',
  {
    code: code().primaryKey(),
    kind: varchar(9).discriminator(),
    name: text().nullable(),
    players: () => oneToMany(Player, { backref: 'team', cascade: 'all' }),
    fans: () => oneToMany(Fan, { backref: 'team' }),
    tags: () => manyToMany(Tag, { through: teamTag, backref: 'teams' }),
  },
  { identity: 'team' },
) {}
class Club extends subentity(Team, { founded: integer() }, { table: 'club', identity: 'club' }) {}
class Player extends entity('player', {
  id: integer().primaryKey(),
  code: code().references(() => Team.c.code),
  goals: integer().default(0),
  team: () => manyToOne(Team, { backref: 'players' }),
}) {}
class Fan extends entity('fan', {
  id: integer().primaryKey(),
  code: code().references(() => Team.c.code, { onDelete: 'cascade', onUpdate: 'cascade' }),
  team: () => manyToOne(Team, { backref: 'fans' }),
}) {}
class Tag extends entity('tag', {
  name: code().primaryKey(),
  teams: () => manyToMany(Team, { through: teamTag, backref: 'tags' }),
}) {}
const teamTag = table('team_tag', {
  code: code()
    .primaryKey()
    .references(() => Team.c.code),
  tag: code()
    .primaryKey()
    .references(() => Tag.c.name),
});

const ids = (objects) => [...objects].map(({ id }) => id);

describeDatabases('keys that only the collation finds equal', (scratch) => {
  const key = { sqlite: 'varchar(9) collate nocase', postgres: 'citext', mysql: 'varchar(9)' }[scratch.kind];
  const extensions = scratch.kind === 'postgres' ? ['create extension citext'] : [];

  function open() {
    const toTeam = 'foreign key (code) references team (code)';
    return existing(
      scratch.database,
      [Team, Club],
      [
        ...extensions,
        `create table team (code ${key} primary key, kind varchar(9) not null, name text)`,
        `create table club (code ${key} primary key, founded int not null, ${toTeam} on update cascade)`,
        `create table player (id int primary key, code ${key} not null, goals int not null default 0, ${toTeam})`,
        `create table fan (id int primary key, code ${key} not null, ${toTeam} on delete cascade on update cascade)`,
        `create table tag (name ${key} primary key)`,
        `create table team_tag (code ${key}, tag ${key}, primary key (code, tag), ${toTeam}, foreign key (tag) references tag (name))`,
        "insert into team values ('abc', 'team', null), ('xyz', 'club', null), ('new', 'team', null)",
        "insert into club values ('XYZ', 1900)",
        "insert into player (id, code) values (1, 'abc'), (2, 'ABC'), (3, 'Abc'), (4, 'XYZ')",
        "insert into fan values (1, 'ABC'), (2, 'NEW')",
        "insert into tag values ('red'), ('blue')",
        "insert into team_tag values ('ABC', 'RED'), ('abc', 'Blue'), ('Xyz', 'red')",
      ],
    );
  }

  it('are followed by plain reads, counts and inputs', async () => {
    const { session } = await open();
    for (const $strategy of ['selectIn', 'joined']) {
      const teams = session().query(Team).where(Team.c.code.eq('abc'));
      const team = await teams
        .with({ players: { $strategy, team: { $strategy } }, tags: { $strategy } })
        .annotate({ size: Team.c.players.count() })
        .plain()
        .one();
      expect([team.size, team.players.map((player) => player.team.code), team.tags.length]).toEqual([
        3,
        ['abc', 'abc', 'abc'],
        2,
      ]);
    }
    const editor = session();
    const team = await editor.assign(
      await editor.get(Team, 'abc'),
      { players: [{ id: 1 }, { id: 2 }, { id: 3, goals: 1 }] },
      { players: { goals: true } },
    );
    expect(team.players.map(({ goals }) => goals)).toEqual([0, 0, 1]);
  });

  it('lead to the same objects in every loader, from both sides', async () => {
    const { session } = await open();
    for (const $strategy of ['selectIn', 'joined', undefined]) {
      const spec = (...keys) => Object.fromEntries($strategy ? keys.map((key) => [key, { $strategy }]) : []);
      const players = await session().query(Player).orderBy(Player.c.id).with(spec('team')).all();
      const owners = await Promise.all(players.map(({ team }) => team));
      expect(owners.map((team) => team.code)).toEqual(['abc', 'abc', 'abc', 'xyz']);
      expect(new Set(owners).size).toBe(2);
      expect(owners[3].founded).toBe(1900);

      const teams = await session().query(Team).orderBy(Team.c.code).with(spec('players', 'tags')).all();
      const shown = [];
      for (const team of teams) shown.push([ids(await team.players), (await team.tags).map(({ name }) => name)]);
      expect(shown).toEqual([
        [
          [1, 2, 3],
          ['blue', 'red'],
        ],
        [[], []],
        [[4], ['red']],
      ]);
      expect(teams[0].players[1].team).toBe(teams[0]);
    }
  });

  it('lead to the same rows in plain results, and up and down a tree', async () => {
    class Part extends entity('part', {
      name: code().primaryKey(),
      above: code()
        .nullable()
        .references(() => Part.c.name),
      whole: () => manyToOne(Part, { backref: 'parts' }).nullable(),
      parts: () => oneToMany(Part, { backref: 'whole' }),
    }) {}
    const { session } = await existing(
      scratch.database,
      [Part],
      [
        ...extensions,
        `create table part (name ${key} primary key, above ${key})`,
        "insert into part values ('a', null), ('b', 'A'), ('c', 'B')",
      ],
    );
    for (const shown of [(query) => query, (query) => query.plain()]) {
      const load = (name, spec) => shown(session().query(Part).where(Part.c.name.eq(name)).with(spec)).one();
      expect((await load('a', { parts: { $recursive: true } })).parts[0].parts[0].name).toBe('c');
      expect((await load('c', { whole: { $recursive: true } })).whole.whole.name).toBe('a');
      expect((await load('b', { whole: true, parts: true })).whole.name).toBe('a');
    }
  });

  it('cost no statement where all are spelt alike', async () => {
    const { session, statements } = await open();
    const query = session().query(Player).where(Player.c.id.eq(1)).with({ team: true });
    expect(await statements(() => query.all())).toHaveLength(2);
  });

  it('give one object for a row, and merge onto it without respelling it', async () => {
    const { session, rows } = await open();
    const own = session();
    const team = await own.get(Team, 'ABC');
    expect(await own.get(Team, 'abc')).toBe(team);
    expect(await own.get(Team, 'aBc')).toBe(team);
    expect(await own.merge(new Team({ code: 'ABC', name: 'merged' }))).toBe(team);
    await own.commit();
    expect(await rows("select code, name from team where kind = 'team' order by code")).toEqual([
      'abc merged',
      'new null',
    ]);
  });

  it('stay as they are spelt when another column is written', async () => {
    const { session, rows } = await open();
    const own = session();
    for (const player of await own.query(Player).with({ team: true }).all()) player.goals = 1;
    await own.commit();
    expect(await rows('select code, goals from player order by id')).toEqual(['abc 1', 'ABC 1', 'Abc 1', 'XYZ 1']);
  });

  it('carry a delete to the children and the links, and to those that the database deletes', async () => {
    const { session, rows } = await open();
    const own = session();
    const fan = await own.get(Fan, 1);
    own.delete(await own.get(Team, 'abc'));
    await own.commit();
    expect(await rows('select id from player')).toEqual(['4']);
    expect(await rows('select code from team_tag')).toEqual(['Xyz']);
    expect(inspect(fan).status).not.toBe('persistent');
    expect(await own.get(Fan, 1)).toBe(null);
  });

  it('follow a changed key', async () => {
    const { session, rows } = await open();
    const own = session();
    const fan = await own.get(Fan, 2);
    (await own.get(Team, 'new')).code = 'newer';
    await own.commit();
    expect(fan.code).toBe('newer');
    expect(await rows('select code from fan order by id')).toEqual(['ABC', 'newer']);
  });

  it('let a member be moved, and a link be removed or added again', async () => {
    const { session, rows } = await open();
    const own = session();
    const [abc, xyz] = [
      await own.query(Team).where(Team.c.code.eq('abc')).with({ players: true }).one(),
      await own.get(Team, 'xyz'),
    ];
    const red = await own.get(Tag, 'red');
    abc.players[1].team = xyz;
    abc.tags.remove(red);
    xyz.tags.add(red);
    await own.commit();
    expect(ids(abc.players)).toEqual([1, 3]);
    expect(await rows('select code from player where id = 2')).toEqual(['xyz']);
    expect(await rows('select code, tag from team_tag order by code')).toEqual(['abc Blue', 'Xyz red']);
  });
});

describeDatabases(
  'keys that differ in accents or padding',
  (scratch) => {
    it('lead to their parent', async () => {
      class Town extends entity('town', {
        name: code().primaryKey(),
        roads: () => oneToMany(Road, { backref: 'town' }),
      }) {}
      class Road extends entity('road', {
        id: integer().primaryKey(),
        name: code().references(() => Town.c.name),
        town: () => manyToOne(Town, { backref: 'roads' }),
      }) {}
      const key = 'varchar(9) character set utf8mb4 collate utf8mb4_unicode_ci';
      const { session } = await existing(
        scratch.database,
        [Town],
        [
          `create table town (name ${key} primary key)`,
          `create table road (id int primary key, name ${key} not null, foreign key (name) references town (name))`,
          "insert into town values ('Gießen')",
          "insert into road values (1, 'giessen'), (2, 'Gíeßen  ')",
        ],
      );
      expect(ids((await session().query(Town).with({ roads: true }).one()).roads)).toEqual([1, 2]);
      expect((await session().query(Road).with({ town: true }).all()).map(({ town }) => town.name)).toEqual([
        'Gießen',
        'Gießen',
      ]);
    });
  },
  ['mysql'],
);

describeDatabases('a key of another type of number', (scratch) => {
  it('leads to its parent, and is written as its own type', async () => {
    class Bin extends entity('bin', {
      id: decimal(9, 2).primaryKey(),
      parts: () => oneToMany(Part, { backref: 'bin' }),
    }) {}
    class Part extends entity('part', {
      id: integer().primaryKey(),
      binId: bigint()
        .named('bin_id')
        .references(() => Bin.c.id),
      bin: () => manyToOne(Bin, { backref: 'parts' }),
    }) {}
    const { session } = await existing(
      scratch.database,
      [Bin],
      [
        'create table bin (id decimal(9,2) primary key)',
        'create table part (id int primary key, bin_id bigint not null)',
        'insert into bin values (10)',
        'insert into part values (1, 10)',
      ],
    );
    expect((await session().query(Part).with({ bin: true }).one()).bin.id).toBe('10.00');
    const own = session();
    const bin = await own.query(Bin).with({ parts: true }).one();
    bin.parts.add(new Part({ id: 2 }));
    await own.commit();
    expect(bin.parts.map(({ binId }) => binId)).toEqual([10n, 10n]);
  });
});

describeDatabases(
  'a foreign key with a looser collation than its target',
  (scratch) => {
    it('is refused where it matches a row that it does not refer to', async () => {
      const { session } = await existing(
        scratch.database,
        [Team, Club],
        [
          'create table team (code text primary key, kind text, name text)',
          'create table player (id int primary key, code text collate nocase, goals int)',
          "insert into team values ('abc', 'team', null)",
          "insert into player values (1, 'ABC', 0)",
        ],
      );
      await expect(session().query(Team).with({ players: true }).all()).rejects.toMatchObject({ code: 'INEXACT_KEY' });
    });
  },
  ['sqlite'],
);
