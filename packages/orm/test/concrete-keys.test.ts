import { alias, entity, integer, manyToOne, oneToMany, or, subentity, varchar, when } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { names, suite } from './support/suite.js';

const id = () => integer().primaryKey();

class Garage extends entity('garage', {
  id: id(),
  name: varchar(20),
  vehicles: () => oneToMany(Vehicle, { backref: 'garage' }),
}) {}
class Vehicle extends entity(
  'vehicle',
  {
    id: id(),
    name: varchar(20).unique(),
    garageId: integer().references(() => Garage.c.id),
    garage: () => manyToOne(Garage, { backref: 'vehicles' }),
  },
  { abstract: true },
) {}
class Car extends subentity(Vehicle, { doors: integer() }, { table: 'car', concrete: true }) {}
class Boat extends subentity(Vehicle, { flag: varchar(9) }, { table: 'boat', concrete: true }) {}
class Yacht extends subentity(Boat, {}, { table: 'yacht', concrete: true }) {}
class Oar extends entity('oar', {
  id: id(),
  boatId: integer().references(() => Boat.c.id),
  boat: () => manyToOne(Boat),
}) {}

suite('concrete classes whose keys are equal', [Garage, Car, Yacht, Oar], (t) => {
  let session;
  const stored = async () => names(await t.session().query(Vehicle).orderBy(Vehicle.c.name).all());
  beforeEach(async () => {
    const boat = new Boat({ id: 1, name: 'boat', flag: 'se' });
    const vehicles = [new Car({ id: 1, name: 'car', doors: 4 }), boat, new Boat({ id: 2, name: 'dinghy', flag: 'se' })];
    await t.save(
      new Garage({ id: 1, name: 'home', vehicles }),
      new Garage({ id: 2, name: 'marina', vehicles: [new Yacht({ id: 1, name: 'yacht', flag: 'dk' })] }),
      new Oar({ id: 1, boat }),
    );
    session = t.session();
  });

  it('are each on one page', async () => {
    const seen = [];
    let after: string | undefined;
    do {
      const { items, next } = await session.query(Vehicle).page({ size: 1, after });
      seen.push(...names(items));
      after = next;
    } while (after);
    expect(seen.sort()).toEqual(['boat', 'car', 'dinghy', 'yacht']);
  });

  it('are told apart by contains', async () => {
    const holding = Garage.c.vehicles.contains(await session.get(Yacht, 1));
    expect(names(await session.query(Garage).where(holding).all())).toEqual(['marina']);
  });

  it('are not found through a key that points at another of their tables', async () => {
    const oarsOf = (name) =>
      session
        .query(Oar)
        .where(Oar.c.boat.has(Boat.c.name.eq(name)))
        .count();
    expect([await oarsOf('boat'), await oarsOf('yacht')]).toEqual([1, 0]);
  });

  it('cannot be assigned to a reference whose key points at another of their tables', async () => {
    const yacht = await session.get(Yacht, 1);
    const assign = async () => {
      session.add(new Oar({ id: 2, boat: yacht }));
      await session.flush();
    };
    await expect(assign()).rejects.toThrow(/Oar\.boat/);
  });

  it('can be filtered by their columns once they are joined', async () => {
    const oars = session.query(Oar).join(Oar.c.boat).where(Boat.c.flag.eq('se'));
    const boat = alias(Boat, 'other');
    const cars = session.query(Car).join(boat, boat.c.id.eq(Car.c.id)).where(boat.c.flag.eq('dk'));
    expect([await oars.count(), names(await cars.all())]).toEqual([1, ['car']]);
  });

  it('are never left half written by a bulk update that fails', async () => {
    const name = when(Vehicle.c.name.eq('car'), 'renamed').else('same');
    await expect(session.query(Vehicle).allRows().update({ name })).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
    await session.commit().catch(() => session.rollback());
    expect(await stored()).toEqual(['boat', 'car', 'dinghy', 'yacht']);
  });

  it('are deleted in bulk by a filter that spans them', async () => {
    const matching = session.query(Vehicle).where(or(Car.c.doors.eq(4), Boat.c.flag.eq('dk')));
    expect(await matching.delete()).toBe(2);
    await session.commit();
    expect(await stored()).toEqual(['boat', 'dinghy']);
  });

  it('are got from the class that is named, before its subclasses', async () => {
    expect((await session.get(Boat, 1)).name).toBe('boat');
  });
});
