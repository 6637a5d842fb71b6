import { entity, inspect, integer, listen, manyToOne, oneToMany, orderedList, select, serialize } from '@athanor/orm';
import { beforeEach, describe, expect, it } from 'vitest';
import { keysOf } from '../support/ledger.js';
import { suite } from '../support/suite.js';

class Board extends entity('board', {
  id: integer().primaryKey(),
  cards: () => oneToMany(Card, { backref: 'board', cascade: 'all', collection: orderedList('position') }),
}) {}
class Card extends entity('card', {
  id: integer().primaryKey(),
  position: integer().default(0),
  boardId: integer().references(() => Board.c.id),
  board: () => manyToOne(Board, { backref: 'cards', cascade: 'all' }),
}) {}

const HIDE = {
  'a criterion': (session, Class) => session.addCriterion(Class, Class.c.id.gt(1)),
  'a listener': (session, Class) =>
    listen(session, 'query', (event) => event.entityClass === Class && event.where(Class.c.id.gt(1))),
};
const cards = (length) => Array.from({ length }, (_, index) => new Card({ id: index + 1 }));

suite('hidden rows', [Board], (t) => {
  describe.each(Object.keys(HIDE))('under %s', (way) => {
    beforeEach(() => t.save(new Board({ id: 1, cards: cards(2) })));
    const hiding = (Class) => {
      const session = t.session();
      HIDE[way](session, Class);
      return session;
    };

    it('are on no path', async () => {
      const first = Card.c.id.eq(1);
      for (const $strategy of ['selectIn', 'joined'])
        expect(keysOf((await hiding(Card).query(Board).with({ cards: { $strategy } }).one()).cards)).toEqual([2]);
      const boards = hiding(Card).query(Board);
      const inSubquery = Board.c.id.in(select({ id: Card.c.boardId }).from(Card).where(first));
      for (const query of [
        boards.where(Board.c.cards.any(first)),
        boards.join(Board.c.cards).where(first),
        boards.where(inSubquery),
      ])
        expect(await query.count()).toBe(0);
      expect(await hiding(Board).query(Card).where(Card.c.board.has()).count()).toBe(0);
      expect(keysOf(await hiding(Card).execute(select().from(Card)))).toEqual([2]);
    });

    it.each([
      ['numbers a new child', (session) => session.flush()],
      ['plans a cascade', async (session) => session.planDelete(await session.get(Card, 1))],
    ])('stay hidden after a flush has read them when it %s', async (_, act) => {
      const session = hiding(Board);
      const card = session.add(new Card({ id: 3, boardId: 1 }));
      await act(session);
      expect([inspect(card).history('board').unchanged, await card.board]).toEqual([[], null]);
      await session.query(Board).withoutCriteria().all();
      expect(card.board.id).toBe(1);
    });
  });
});

suite(
  'a spec that goes round and round',
  [Board],
  (t) => {
    const spec = (levels, options = {}) =>
      levels ? { cards: { ...options, board: { ...options, ...spec(levels - 1, options) } } } : {};

    it('is loaded by joins, with few rows', async () => {
      await t.save(new Board({ id: 1, cards: cards(40) }));
      const board = await t
        .session()
        .query(Board)
        .with(spec(10, { $strategy: 'joined' }))
        .one();
      expect(board.cards[39].board.cards).toHaveLength(40);
      expect(serialize(board, spec(2)).cards[0].board.cards).toHaveLength(40);
      expect(() => serialize(board, spec(10))).toThrow(expect.objectContaining({ code: 'SPEC_TOO_LARGE' }));
    });

    it.each([
      ['a text for a spec', () => serialize(new Board(), 'cards')],
      ['a number in a spec', () => serialize(new Board(), { cards: 1 })],
      ['an object for a column', (session) => session.query(Board).with({ id: {} })],
      ['an object for $subclasses', (session) => session.query(Board).with({ $subclasses: {} })],
      ['a number for $strategy', (session) => session.query(Board).with({ cards: { $strategy: 1 } })],
      ['an object for a key', (session) => session.get(Board, { id: { gt: 0 } })],
      ['an array for a cursor', (session) => session.query(Board).page({ size: 1, after: ['WzFd'] })],
      ['a text for withoutCriteria', (session) => session.get(Board, 1, { withoutCriteria: 'all' })],
    ])('refuses %s before any statement', async (_, act) => {
      const attempt = async () => act(t.session());
      const refusal = () => expect(attempt()).rejects.toMatchObject({ code: expect.stringMatching(/^INVALID_/) });
      expect(await t.statements(refusal)).toEqual([]);
    });
  },
  { kinds: ['sqlite'] },
);
