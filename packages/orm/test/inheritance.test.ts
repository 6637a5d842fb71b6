import {
  and,
  boolean,
  connect,
  entity,
  inspect,
  integer,
  listen,
  manyToOne,
  oneToMany,
  or,
  register,
  StaleDataError,
  subentity,
  text,
  varchar,
  when,
} from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { id } from './support/music.js';
import { names, suite } from './support/suite.js';

const classesOf = (objects) => [...objects].map((object) => object.constructor.name);
const tablesRead = (statements) =>
  statements.map((text) =>
    [...text.matchAll(/(?:from|join) (\w+)/g)]
      .map(([, name]) => name)
      .filter((name) => name !== 'json_each')
      .join('+'),
  );

class Firm extends entity('firm', {
  id: id(),
  name: varchar(20),
  staff: () => oneToMany(Worker, { backref: 'firm', cascade: 'all' }),
  engineers: () => oneToMany(Engineer, { viewOnly: true }),
}) {}
class Worker extends entity(
  'worker',
  {
    id: id(),
    name: varchar(20),
    kind: varchar(20).discriminator(),
    version: integer().version(),
    firmId: integer()
      .nullable()
      .references(() => Firm.c.id),
    firm: () => manyToOne(Firm, { backref: 'staff' }).nullable(),
  },
  { identity: 'worker' },
) {
  static describe = () => 'a worker';
}
class Temp extends subentity(Worker, { days: integer() }, { identity: ['temp', 'seasonal'] }) {}
class Skilled extends subentity(Worker, { grade: integer().default(1) }, { abstract: true }) {}
class Engineer extends subentity(
  Skilled,
  {
    language: varchar(20),
    bossId: integer()
      .nullable()
      .references(() => Manager.c.id),
    boss: () => manyToOne(Manager, { backref: 'reports', foreignKey: () => Engineer.c.bossId }).nullable(),
    tools: () => oneToMany(Tool, { lazy: 'selectIn', cascade: 'all' }),
  },
  { table: 'engineer', identity: 'engineer' },
) {}
class Intern extends subentity(Engineer, { school: varchar(20) }, { identity: 'intern' }) {}
class Architect extends subentity(Engineer, { style: varchar(20) }, { table: 'architect', identity: 'architect' }) {}
class Manager extends subentity(
  Skilled,
  {
    id: integer().named('manager_id'),
    level: integer(),
    reports: () => oneToMany(Engineer, { backref: 'boss' }),
  },
  { table: 'manager', identity: 'manager' },
) {}
class Tool extends entity('tool', {
  id: id(),
  name: varchar(20),
  ownerId: integer().references(() => Engineer.c.id),
}) {}

suite('single and joined inheritance in one tree', [Firm, Temp, Intern, Architect, Manager], (t) => {
  let session;
  let workers;
  let saved;
  const ALL = ['Worker', 'Temp', 'Engineer', 'Manager', 'Intern', 'Architect', 'Temp'];
  const valuesOf = (objects) => [...objects].map((object) => ({ ...object }));
  const counts = () =>
    Promise.all(
      ['worker', 'engineer', 'architect', 'manager'].map(async (name) =>
        Number((await t.sql(`select count(*) from ${name}`))[0][0]),
      ),
    );
  beforeEach(async () => {
    saved = [
      new Worker({ name: 'a' }),
      new Temp({ name: 'b', days: 3 }),
      new Engineer({ name: 'c', language: 'ts', tools: [new Tool({ name: 'saw' })] }),
      new Manager({ name: 'd', level: 2 }),
      new Intern({ name: 'e', language: 'go', school: 'S' }),
      new Architect({ name: 'f', language: 'ts', style: 'plain' }),
      new Temp({ name: 'g', days: 9, kind: 'seasonal' }),
    ];
    saved[3].reports.add(saved[2], saved[5]);
    await t.save(new Firm({ name: 'F', staff: saved }));
    session = t.session();
    workers = session.query(Worker).orderBy(Worker.c.name);
  });

  it('loads every row as its own class, fully, with one statement for each table present', async () => {
    let all;
    const sent = await t.statements(async () => (all = await workers.all()));
    expect([classesOf(all), valuesOf(all)]).toEqual([ALL, valuesOf(saved)]);
    expect([tablesRead(sent), names(all[2].tools)]).toEqual([
      ['worker', 'engineer', 'manager', 'architect', 'tool'],
      ['saw'],
    ]);
    expect(
      tablesRead(await t.statements(() => t.session().query(Worker).orderBy(Worker.c.name).limit(2).all())),
    ).toEqual(['worker']);
  });

  it.each([
    ['an await', async () => (await session.query(Firm).one()).staff],
    ['select-in', async () => (await session.query(Firm).with({ staff: true }).one()).staff],
    [
      'joined loading',
      async () =>
        (
          await session
            .query(Firm)
            .with({ staff: { $strategy: 'joined' } })
            .one()
        ).staff,
    ],
    ['a join', () => workers.join(Worker.c.firm).where(Firm.c.name.eq('F')).all()],
    ['withPolymorphic', () => workers.withPolymorphic([Engineer, Manager]).all()],
    ['a lock', () => workers.withPolymorphic([Manager]).forUpdate().all()],
    ['get', () => Promise.all(saved.map((worker) => session.get(Worker, worker.id)))],
    [
      'a stream',
      async () => {
        const all = [];
        for await (const worker of workers.stream({ batchSize: 3 })) all.push(worker);
        return all;
      },
    ],
  ])('loads subclasses whole through %s', async (_, load) => {
    const all = [...(await load())].sort((a, b) => a.name.localeCompare(b.name));
    expect([classesOf(all), valuesOf(all), names(all[2].tools)]).toEqual([ALL, valuesOf(saved), ['saw']]);
  });

  it('finds a subclass with its own subclasses and all its identities', async () => {
    const of = async (Class) => names(await session.query(Class).orderBy(Class.c.name).all()).join('');
    expect([await of(Temp), await of(Skilled), await of(Engineer), await of(Intern), await of(Architect)]).toEqual([
      'bg',
      'cdef',
      'cef',
      'e',
      'f',
    ]);
    expect([
      await session.query(Engineer).count(),
      await session.get(Manager, saved[2].id),
      await t.session().get(Manager, saved[2].id),
    ]).toEqual([3, null, null]);
    expect((await t.sql('select kind from worker where days is not null order by name')).flat()).toEqual([
      'temp',
      'seasonal',
    ]);
  });

  it('spans subclasses in one filter with withPolymorphic or without', async () => {
    const either = or(Engineer.c.language.eq('go'), Manager.c.level.eq(2));
    expect(
      await t.statements(async () =>
        expect(names(await workers.withPolymorphic([Engineer, Manager]).where(either).all())).toEqual(['d', 'e']),
      ),
    ).toHaveLength(2);
    expect(names(await workers.where(either).all())).toEqual(['d', 'e']);
  });

  it('narrows a relationship or a with to a subclass', async () => {
    const firms = session.query(Firm);
    const matching = (condition) => firms.where(Firm.c.staff.ofType(Architect).any(condition)).count();
    expect([await matching(Architect.c.style.eq('plain')), await matching(Architect.c.language.eq('go'))]).toEqual([
      1, 0,
    ]);
    expect(await firms.join(Firm.c.staff.ofType(Manager)).where(Manager.c.level.eq(2)).count()).toBe(1);
    for (const $strategy of ['selectIn', 'joined']) {
      const firm = await t
        .session()
        .query(Firm)
        .with({ staff: { $strategy, $ofType: Engineer, $where: Engineer.c.language.eq('ts'), boss: true } })
        .one();
      expect(firm.staff.map(({ name, boss }) => name + boss.name)).toEqual(['cd', 'fd']);
    }
    expect(names((await workers.with({ $subclasses: [[Manager, { reports: true }]] }).all())[3].reports)).toEqual([
      'c',
      'f',
    ]);
  });

  it('has relationships to, from and between subclasses', async () => {
    const firm = await session.query(Firm).with({ engineers: true }).one();
    firm.staff.add(new Intern({ name: 'h', language: 'c', school: 'S' }), new Temp({ name: 'i', days: 1 }));
    expect(names(firm.engineers).sort()).toEqual(['c', 'e', 'f', 'h']);
    expect(
      names(
        await session
          .query(Manager)
          .where(Manager.c.reports.any(Engineer.c.name.eq('f')))
          .all(),
      ),
    ).toEqual(['d']);
    session.delete(await session.query(Manager).one());
    await session.commit();
    expect(await t.sql('select distinct "bossId" from engineer')).toEqual([[null]]);
    session.delete(firm);
    await session.commit();
    expect(await counts()).toEqual([0, 0, 0, 0]);
  });

  it('inserts a batch for each table, in the order added', async () => {
    const mixed = [1, 2, 3].flatMap((n) => [
      new Temp({ name: `${n}`, days: n }),
      new Architect({ name: `${n}`, language: 'x', style: 'y' }),
      new Intern({ name: `${n}`, language: 'x', school: 'z' }),
    ]);
    expect((await t.writes(() => t.save(...mixed))).map((sent) => sent.split(' ')[2])).toEqual([
      'worker',
      'engineer',
      'architect',
    ]);
    expect(mixed.map((worker) => worker.id)).toEqual(mixed.map((worker) => worker.id).sort((a, b) => a - b));
    await expect(t.save(new Temp({ name: 'x' }))).rejects.toThrow(/Temp\.days/);
  });

  it("updates only the changed tables, and the base table's version", async () => {
    const [architect, rival] = [await session.query(Architect).one(), t.session()];
    (await rival.query(Architect).one()).language = 'c';
    architect.style = 'bold';
    expect(
      (await t.writes(() => session.commit())).map((sent) =>
        sent
          .match(/^update (\w+) set (\w+)/)
          .slice(1)
          .join(),
      ),
    ).toEqual(['worker,version', 'architect,style']);
    await expect(rival.flush()).rejects.toThrow(StaleDataError);
  });

  it('updates and deletes in bulk exactly the matching rows of a subclass, in all of its tables', async () => {
    const all = await workers.all();
    const typescript = session.query(Engineer).where(Engineer.c.language.eq('ts'));
    expect(await typescript.update({ name: Engineer.c.language, language: 'js' })).toBe(2);
    expect(await session.query(Temp).allRows().update({ name: 'temp' })).toBe(2);
    expect([names(all), all[5].language, all[5].version, all[0].version]).toEqual([
      ['a', 'temp', 'ts', 'd', 'e', 'ts', 'temp'],
      'js',
      saved[5].version + 1,
      1,
    ]);
    expect(await session.query(Engineer).where(Engineer.c.language.ne('js')).delete()).toBe(1);
    expect(await workers.where(Worker.c.id.in([all[0].id, all[5].id])).delete()).toBe(2);
    await session.insert(Architect, [{ name: 'z', language: 'x', style: 'y' }]);
    await session.commit();
    expect([await counts(), inspect(all[5]).wasDeleted]).toEqual([[5, 2, 1, 1], true]);
  });

  it('names a missing subclass row, and a value that no class has', async () => {
    await t.sql('delete from architect');
    for (const Class of [Worker, Architect])
      await expect(t.session().query(Class).all()).rejects.toMatchObject({ code: 'MISSING_SUBCLASS_ROW' });
    await t.sql(`update worker set kind = 'alien' where name = 'f'`);
    await expect(workers.all()).rejects.toThrow(/identity "alien"/);
  });

  it('builds the class that a discriminator names, and keeps it valid', () => {
    expect(classesOf([Worker.create({ name: 'x', kind: 'seasonal', days: 1 }), Worker.create({ name: 'x' })])).toEqual([
      'Temp',
      'Worker',
    ]);
    expect(() => new Temp({ name: 'x', days: 1, kind: 'manager' })).toThrow(/temp, seasonal/);
    expect(() => Skilled.create({ name: 'x', kind: 'temp' })).toThrow(/identity "temp"/);
    expect(() => new Skilled({ name: 'x' })).toThrow(/abstract/);
    expect(Object.fromEntries(inspect(Skilled).polymorphicMap)).toEqual({
      engineer: Engineer,
      intern: Intern,
      architect: Architect,
      manager: Manager,
    });
    expect([Architect.c.name === Worker.c.name, Architect.describe()]).toEqual([true, 'a worker']);
  });

  it('tells the listeners of a base class about its subclasses', async () => {
    const seen = [];
    onTestFinished(listen(Engineer, 'load', ({ entity: loaded }) => seen.push(loaded.name)));
    await workers.all();
    expect(seen).toEqual(['c', 'e', 'f']);
  });
});

class Shape extends entity('shape', { id: id(), code: integer().discriminator() }, { missingSubclassRow: 'nulls' }) {}
class Unknown extends subentity(Shape, {}, { fallback: true }) {}
const polygons = Array.from(
  { length: 12 },
  (_, n) => class extends subentity(Shape, { size: integer() }, { table: `polygon${n}`, identity: n }) {},
);
class Badge extends subentity(
  Shape,
  {
    serial: id(),
    shapeId: integer().references(() => Shape.c.id),
    current: boolean(),
    text: text(),
  },
  { table: 'badge', identity: 50, join: (c) => and(c.shapeId.eq(Shape.c.id), c.current.eq(true)) },
) {}

suite('a wide hierarchy with an integer discriminator', [Unknown, Badge, ...polygons], (t) => {
  it('takes 4 statements for a result that holds 3 of 12 joined subclasses', async () => {
    await t.save(...[0, 5, 11, 5, 0].map((n) => new polygons[n]({ size: n })));
    let all;
    const sent = await t.statements(async () => (all = await t.session().query(Shape).orderBy(Shape.c.id).all()));
    expect([tablesRead(sent), all.map(({ size }) => size)]).toEqual([
      ['shape', 'polygon0', 'polygon5', 'polygon11'],
      [0, 5, 11, 5, 0],
    ]);
  });

  it('loads unknown values as the fallback class, which keeps them, and a missing row as nulls', async () => {
    await t.sql('insert into shape (code) values (99), (3)');
    await t.db.transaction(async (session) => {
      const [unknown, polygon] = await session.query(Shape).orderBy(Shape.c.id).all();
      expect([unknown instanceof Unknown, unknown.code, polygon.size, await session.query(Unknown).count()]).toEqual([
        true,
        99,
        null,
        1,
      ]);
      session.delete(polygon);
    });
    expect(await t.sql('select code from shape')).toEqual([[99]]);
  });

  it('joins a subclass with a key of its own by a condition with extra criteria', async () => {
    const badge = new Badge({ text: 'new' });
    await t.save(badge);
    await t.sql(`insert into badge ("shapeId", "current", text) values (${badge.id}, false, 'old')`);
    for (const Class of [Shape, Badge])
      expect({ ...(await t.session().query(Class).one()) }).toEqual({
        id: badge.id,
        code: 50,
        serial: badge.serial,
        current: true,
        text: 'new',
      });
    await t.save(Object.assign(badge, { text: 'newer' }));
    expect(await t.sql('select text from badge order by serial')).toEqual([['newer'], ['old']]);
  });
});

class Garage extends entity('garage', {
  id: id(),
  vehicles: () => oneToMany(Vehicle, { backref: 'garage', cascade: 'all', orderBy: Vehicle.c.name }),
}) {}
class Vehicle extends entity(
  'vehicle',
  {
    id: integer().primaryKey(),
    name: varchar(20),
    garageId: integer()
      .nullable()
      .references(() => Garage.c.id),
    garage: () => manyToOne(Garage, { backref: 'vehicles' }).nullable(),
  },
  { abstract: true },
) {}
class Car extends subentity(Vehicle, { doors: integer() }, { table: 'car', concrete: true }) {}
class Boat extends subentity(Vehicle, { flag: varchar(9) }, { table: 'boat', concrete: true }) {}
class Yacht extends subentity(Boat, { cabins: integer() }, { table: 'yacht', concrete: true }) {}

suite('concrete inheritance', [Garage, Car, Yacht], (t) => {
  let session;
  beforeEach(async () => {
    const vehicles = [
      new Car({ id: 1, name: 'c', doors: 4 }),
      new Boat({ id: 1, name: 'b', flag: 'se' }),
      new Yacht({ id: 1, name: 'y', flag: 'dk', cabins: 2 }),
    ];
    await t.save(new Garage({ vehicles }));
    session = t.session();
  });

  it('reads all tables through one union, and keeps equal keys apart', async () => {
    const vehicles = session.query(Vehicle).orderBy(Vehicle.c.name);
    let all;
    expect(await t.statements(async () => (all = await vehicles.all()))).toHaveLength(1);
    expect([classesOf(all), all[1].doors, all[2].flag, all[2].cabins]).toEqual([['Boat', 'Car', 'Yacht'], 4, 'dk', 2]);
    expect(names(await vehicles.where(or(Car.c.doors.eq(4), Boat.c.flag.eq('dk'))).all())).toEqual(['c', 'y']);
    expect([
      await session.get(Car, 1),
      await session.query(Boat).count(),
      await session.query(Car).where(Vehicle.c.name.eq('c')).count(),
    ]).toEqual([all[1], 2, 1]);
    await expect(session.get(Vehicle, 1)).rejects.toThrow(/Several concrete subclasses/);
    expect(t.db.tables.map(({ name }) => name).sort()).toEqual(['boat', 'car', 'garage', 'yacht']);
  });

  it.each(['selectIn', 'joined'])('is loaded through a relationship by %s, and cascaded to', async ($strategy) => {
    const garage = await session
      .query(Garage)
      .where(Garage.c.vehicles.any(Vehicle.c.name.eq('y')))
      .with({ vehicles: { $strategy } })
      .one();
    expect(classesOf(garage.vehicles)).toEqual(['Boat', 'Car', 'Yacht']);
    await t.db.transaction(async (other) => other.delete(await other.query(Garage).one()));
    expect(await t.session().query(Vehicle).count()).toBe(0);
  });

  it('writes each object to its own table, in bulk too', async () => {
    const car = await session.get(Car, 1);
    car.name = 'k';
    expect(await t.writes(() => session.flush())).toEqual([expect.stringMatching(/^update car/)]);
    expect(await session.query(Vehicle).where(Vehicle.c.name.gt('b')).update({ name: 'z' })).toBe(2);
    expect([
      car.name,
      await session.query(Boat).where(Boat.c.name.eq('z')).delete(),
      await session.query(Vehicle).count(),
    ]).toEqual(['z', 1, 2]);
  });
});

class Parcel extends entity(
  'parcel',
  { id: id(), grams: integer() },
  { identity: 'light', discriminator: () => when(Parcel.c.grams.gt(1000), 'heavy').else('light') },
) {}
class Freight extends subentity(Parcel, {}, { identity: 'heavy' }) {}

class Thing extends entity(
  'thing',
  { id: id(), name: varchar(20), facts: () => oneToMany(Fact) },
  { discriminator: { with: ['facts'] } },
) {}
class Fact extends entity('fact', {
  id: id(),
  key: varchar(20),
  value: varchar(20),
  thingId: integer().references(() => Thing.c.id),
}) {}
const having = (key, value) => ({
  matches: ({ facts }) => facts.some((fact) => fact.key === key && fact.value === value),
  criterion: () => Thing.c.facts.any(and(Fact.c.key.eq(key), Fact.c.value.eq(value))),
});
class Server extends subentity(Thing, {}, having('type', 'server')) {}

suite('a discriminator that is not a column', [Freight, Server], (t) => {
  it('may be an SQL expression', async () => {
    await t.save(new Parcel({ grams: 5 }), new Freight({ grams: 5000 }));
    expect(classesOf(await t.session().query(Parcel).orderBy(Parcel.c.id).all())).toEqual(['Parcel', 'Freight']);
    expect((await t.session().query(Freight).one()).grams).toBe(5000);
  });

  it('may be code over related rows, so that old rows load as a class that is registered later', async () => {
    const thing = (name, facts) =>
      new Thing({ name, facts: Object.entries(facts).map(([key, value]) => new Fact({ key, value })) });
    // The maker is the database's own name, so that the class of one run does not claim the rows of the next.
    await t.save(
      thing('desk', { maker: t.database }),
      thing('dell', { type: 'server' }),
      thing('sun', { type: 'server', maker: t.database }),
    );
    const load = async () => classesOf(await t.session().query(Thing).orderBy(Thing.c.id).all());
    expect(await t.statements(async () => expect(await load()).toEqual(['Thing', 'Server', 'Server']))).toHaveLength(2);

    class SunServer extends subentity(Server, {}, having('maker', t.database)) {}
    register(SunServer);
    expect(await t.writes(async () => expect(await load()).toEqual(['Thing', 'Server', 'SunServer']))).toEqual([]);
    const sun = await t.session().query(SunServer).one();
    expect([sun.name, sun.facts.length, await t.session().query(Server).count()]).toEqual(['sun', 2, 2]);
  });
});

describe('the mapping of a hierarchy', () => {
  const base = () =>
    class Base extends entity('base', { id: id(), kind: varchar(9).discriminator() }, { identity: 'base' }) {};
  const open = (...entities) => connect({ dialect: sqlite(':memory:'), entities });

  it('refuses a duplicate identity, a missing one, and a base with no discriminator', () => {
    class Plain extends entity('plain', { id: id() }) {}
    expect(() => open(class Twin extends subentity(base(), {}, { identity: 'base' }) {})).toThrow(/identity "base"/);
    expect(() => open(class Nameless extends subentity(base(), {}) {})).toThrow(/needs an identity/);
    expect(() => open(class Sub extends subentity(Plain, {}, { identity: 'sub' }) {})).toThrow(/discriminator/);
  });

  it('says so when an identity is declared but its class is not known', async () => {
    const Base = base();
    class Hidden extends subentity(Base, {}, { identity: 'hidden' }) {}
    await using db = open(Base);
    await db.createAll();
    await db.engine.insertRows(Base, [Base.c.kind], [['hidden']]);
    await expect(db.session().query(Base).all()).rejects.toThrow(/class is not known.*register\(\)/);
    register(Hidden);
    expect(classesOf(await db.session().query(Base).all())).toEqual(['Hidden']);
  });
});
