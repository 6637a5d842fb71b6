import { entity, inspect, integer, manyToMany, manyToOne, oneToMany, oneToOne, orderedList } from '@athanor/orm';
import { beforeEach, expect, it } from 'vitest';
import { keysOf } from '../support/ledger.js';
import { suite } from '../support/suite.js';

const id = () => integer().primaryKey();
class Product extends entity('product', { id: id() }) {}
class Sale extends entity('sale', {
  id: id(),
  products: () => manyToMany(Product, { through: Line, viewOnly: true }),
  lines: () => oneToMany(Line, { viewOnly: true, collection: orderedList('place') }),
  lead: () => oneToOne(Line, { viewOnly: true, where: Line.c.place.eq(7) }).nullable(),
}) {}
class Line extends entity('line', {
  id: id(),
  place: integer(),
  saleId: integer()
    .nullable()
    .references(() => Sale.c.id),
  productId: integer().references(() => Product.c.id, { onDelete: 'restrict' }),
}) {}

suite('view-only relationships', [Sale], (t) => {
  beforeEach(() =>
    t.save(new Product({ id: 1 }), new Sale({ id: 1 }), new Line({ id: 1, place: 7, saleId: 1, productId: 1 })),
  );

  it.each([Product, Sale])('add nothing to the delete of either end, which the database refuses', async (Class) => {
    const session = t.session();
    session.delete(await session.get(Class, 1));
    expect(await session.plan()).toMatchObject({ deletes: [{}], updates: [], links: [] });
    await expect(session.commit()).rejects.toMatchObject({ code: 'FOREIGN_KEY_VIOLATION' });
  });

  it('neither number nor displace a child that arrives', async () => {
    const session = t.session();
    await session.get(Sale, 1, { with: { lines: true, lead: true } });
    session.add(new Line({ id: 2, place: 7, saleId: 1, productId: 1 }));
    expect(await session.plan()).toMatchObject({ inserts: [{ changes: { place: { to: 7 } } }], updates: [] });
  });
});

class Course extends entity('course', { id: id() }) {}
class Student extends entity('student', {
  id: id(),
  courses: () => manyToMany(Course, { through: Enrolment }),
  enrolments: () => oneToMany(Enrolment, { cascade: 'all', deleteOrphan: true }),
}) {}
class Enrolment extends entity('enrolment', {
  studentId: id().references(() => Student.c.id),
  courseId: id().references(() => Course.c.id),
  course: () => manyToOne(Course),
}) {}

suite('a link table that is also a class', [Student], (t) => {
  async function enrolled() {
    await t.save(new Student({ id: 1, courses: [new Course({ id: 1 })] }), new Course({ id: 2 }));
    const session = t.session();
    const student = await session.get(Student, 1, { with: { courses: true, enrolments: true } });
    return { session, student, other: await session.get(Course, 2) };
  }
  const stored = async () => (await t.session().query(Enrolment).all()).map(({ courseId }) => courseId);

  it('has its rows deleted once with their owner', async () => {
    const { session, student } = await enrolled();
    session.delete(student);
    await session.commit();
    expect(await stored()).toEqual([]);
  });

  it('has a row written once that is added or removed both ways', async () => {
    const { session, student, other } = await enrolled();
    student.courses.replace([other]);
    student.enrolments.replace([new Enrolment({ course: other })]);
    await session.commit();
    expect(await stored()).toEqual([2]);
  });

  it('keeps a link that is added as its object is deleted', async () => {
    await enrolled();
    await t.db.transaction(async (session) => {
      const [student, course] = [
        await session.get(Student, 1, { with: { enrolments: true } }),
        await session.get(Course, 1),
      ];
      student.enrolments.clear();
      student.courses.add(course);
    });
    expect(await stored()).toEqual([1]);
  });

  it('shows each way what the other has written', async () => {
    const { session, student, other } = await enrolled();
    const [old] = student.enrolments;
    student.courses.replace([other]);
    await session.flush();
    expect([student.enrolments.map(({ courseId }) => courseId), inspect(old).status]).toEqual([[2], 'deleted']);
    student.enrolments.clear();
    await session.flush();
    expect(keysOf(student.courses)).toEqual([]);
  });
});
