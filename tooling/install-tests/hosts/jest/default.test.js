// Jest runs this file with no configuration at all.
const { blob, connect, entity, integer, json, manyToOne, oneToMany, text, timestamp } = require('@athanor/orm');
const { postgres } = require('@athanor/postgres');
const { sqlite } = require('@athanor/sqlite');

class Shelf extends entity('shelf', {
  id: integer().primaryKey().generated(),
  docs: () => oneToMany(Doc, { backref: 'shelf' }),
}) {}

class Doc extends entity('doc', {
  id: integer().primaryKey().generated(),
  title: text(),
  data: json(),
  at: timestamp(),
  bytes: blob(),
  shelfId: integer().references(() => Shelf.c.id),
  shelf: () => manyToOne(Shelf, { backref: 'docs' }),
}) {}

describe.each([
  ['PostgreSQL', () => postgres(process.env.DATABASE_URL)],
  ['SQLite', () => sqlite(':memory:')],
])('on %s', (_, dialect) => {
  const db = connect({ dialect: dialect(), entities: [Doc] });
  const usual = { title: 'One', data: { a: [1] }, at: new Date(0), bytes: new Uint8Array([1]) };
  const roundTrip = async (values, options) => {
    const { id } = await db.transaction((session) => session.add(new Doc({ ...usual, ...values, shelf: new Shelf() })));
    return db.transaction((session) => session.get(Doc, id, options));
  };
  beforeAll(() => db.createAll());
  afterAll(() => db.close());

  test("takes values that Node made outside of Jest's realm", async () => {
    const data = await new Response('{"a":{"b":[1]}}').json();
    const doc = await roundTrip({ data, at: structuredClone(new Date(5000)), bytes: Buffer.from('hi') });
    expect([doc.data, doc.at, [...doc.bytes]]).toStrictEqual([{ a: { b: [1] } }, new Date(5000), [104, 105]]);
  });

  test('compares objects by their columns', async () => {
    const doc = await roundTrip({}, { with: { shelf: { docs: true } } });
    expect(doc).toEqual({ ...usual, id: doc.id, shelfId: doc.shelf.id });
    expect(doc.shelf).toMatchObject({ docs: [{ title: 'One' }] });
    expect(doc.shelf.docs).toHaveLength(1);
  });

  test('shows the difference when a comparison fails', async () => {
    const [doc, other] = [await roundTrip({}), await roundTrip({ title: 'Two' })];
    const difference = /- +"title": "Two",\n[\s\S]*\+ +"title": "One"/;
    expect(() => expect(doc).toEqual({ ...doc, title: 'Two' })).toThrow(difference);
    expect(() => expect(doc).toEqual(other)).toThrow(difference);
    expect(() => expect([doc]).toStrictEqual([other])).toThrow(difference);
    expect(() => expect(doc).toMatchObject({ title: 'Two' })).toThrow(difference);
    expect(() => expect(doc).toBeNull()).toThrow(/One/);
  });

  test('shows the difference in a collection', async () => {
    const { shelf } = await roundTrip({}, { with: { shelf: { docs: true } } });
    expect(() => expect(shelf.docs).toEqual([{ title: 'Two' }])).toThrow(/"title": "One"/);
    expect(() => expect(shelf).toMatchObject({ docs: [{ title: 'Two' }] })).toThrow(/- +"title": "Two"/);
  });
});
