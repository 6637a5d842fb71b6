// Loops whose cost must grow with their own length, and not with all that the session holds.
import {
  connect,
  entity,
  integer,
  keyedMap,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  orderedList,
  type Session,
  table,
} from '@athanor/orm';
import type { Loop, LoopName } from './contender.js';

const key = () => integer().primaryKey();
const cascades = { onDelete: 'cascade' } as const;

class Shelf extends entity('loop_shelf', {
  id: key(),
  sign: () => oneToOne(Sign).nullable(),
  boxes: () => oneToMany(Box, { cascade: 'all', passiveDeletes: true }),
  cards: () => oneToMany(Card, { collection: orderedList('position') }),
  notes: () => oneToMany(Note, { collection: keyedMap('id') }),
}) {}
const shelfId = () =>
  integer()
    .nullable()
    .references(() => Shelf.c.id, cascades);
const byShelf = { indexes: [{ on: ['shelfId'] }] } as const;

class Sign extends entity('loop_sign', { id: key(), shelfId: shelfId().unique() }) {}
class Card extends entity('loop_card', { id: key(), shelfId: shelfId(), position: integer().default(0) }, byShelf) {}
class Note extends entity('loop_note', { id: key(), shelfId: shelfId() }, byShelf) {}
class Box extends entity('loop_box', { id: key(), shelfId: shelfId() }, byShelf) {}
class Part extends entity(
  'loop_part',
  {
    id: key(),
    boxId: integer().references(() => Box.c.id, cascades),
    shelves: () => manyToMany(Shelf, { through: partShelf }),
  },
  { indexes: [{ on: ['boxId'] }] },
) {}
const partShelf = table(
  'loop_part_shelf',
  { partId: key().references(() => Part.c.id, cascades), shelfId: key().references(() => Shelf.c.id, cascades) },
  { indexes: [{ on: ['shelfId'] }] },
);
class Step extends entity(
  'loop_step',
  {
    id: key(),
    afterId: integer()
      .nullable()
      .references(() => Step.c.id, cascades),
    after: () => manyToOne(Step).nullable(),
  },
  { indexes: [{ on: ['afterId'] }] },
) {}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const rowsOf = <Row>(count: number, row: (id: number) => Row): Row[] => range(count).map(row);

/** Removes every member, in an order that favours neither end, and flushes. */
function removing<Member>(session: Session, members: Member[], remove: (member: Member) => unknown) {
  return (): Promise<void> => {
    for (let i = 0; i < members.length; i++) remove(members[(i * 7919) % members.length]!);
    return session.flush();
  };
}

/** Each fills its tables and loads its objects, and returns what is timed. */
const loops: Record<LoopName, (session: Session, count: number) => Promise<() => unknown>> = {
  async savepoints(session, count) {
    const shelf = session.add(new Shelf({ id: 0, boxes: [] }));
    const boxes = await shelf.boxes;
    return async () => {
      for (const id of range(count)) {
        const attempt = session.savepoint(() => {
          boxes.add(new Box({ id }));
          if (id % 4 === 0) throw new Error('Undone.');
        });
        await (id % 4 === 0 ? attempt.catch(() => {}) : attempt);
      }
    };
  },
  async 'one-to-one'(session, count) {
    await session.insert(
      Shelf,
      rowsOf(count, (id) => ({ id })),
    );
    await session.insert(
      Sign,
      rowsOf(count, (id) => ({ id, shelfId: id })),
    );
    const shelves = await session.query(Shelf).all();
    await session.query(Sign).all();
    return () => {
      for (const shelf of shelves) shelf.sign = null;
      return session.flush();
    };
  },
  async chain(session, count) {
    await session.insert(
      Step,
      rowsOf(count, (id) => ({ id, afterId: id > 0 ? id - 1 : null })),
    );
    const [first] = await session.query(Step).orderBy(Step.c.id).all();
    return () => {
      session.delete(first!);
      return session.flush();
    };
  },
  async passive(session, count) {
    await session.insert(
      Shelf,
      rowsOf(count, (id) => ({ id })),
    );
    await session.insert(
      Box,
      rowsOf(count, (id) => ({ id, shelfId: id })),
    );
    await session.insert(
      Part,
      rowsOf(count, (id) => ({ id, boxId: id })),
    );
    const shelves = await session.query(Shelf).all();
    await session
      .query(Box)
      .where(Box.c.id.lt(count / 2))
      .all();
    await session.query(Part).with({ shelves: true }).all();
    return async () => {
      for (const shelf of shelves) {
        session.delete(shelf);
        await session.flush();
      }
    };
  },
  async 'ordered-remove'(session, count) {
    await session.insert(Shelf, [{ id: 0 }]);
    await session.insert(
      Card,
      rowsOf(count, (id) => ({ id, shelfId: 0, position: id })),
    );
    const { cards } = await session.query(Shelf).with({ cards: true }).one();
    return removing(session, [...cards], (card) => cards.remove(card));
  },
  async 'map-remove'(session, count) {
    await session.insert(Shelf, [{ id: 0 }]);
    await session.insert(
      Note,
      rowsOf(count, (id) => ({ id, shelfId: 0 })),
    );
    const { notes } = await session.query(Shelf).with({ notes: true }).one();
    return removing(session, range(count), (id) => notes.delete(id));
  },
};

/** Prepares loops on tables of their own. Nothing is committed, so each starts with those empty. */
export function loopsOn(options: Parameters<typeof connect>[0]): {
  prepare(name: LoopName, count: number): Promise<Loop>;
  close(): Promise<void>;
} {
  const db = connect({ ...options, entities: [Shelf, Part, Step] });
  return {
    async prepare(name, count) {
      await db.createAll();
      const session = db.session();
      return { work: await loops[name](session, count), close: () => session.rollback().then(() => session.close()) };
    },
    close: () => db.close(),
  };
}
