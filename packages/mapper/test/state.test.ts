import { and, decimal, integer, json, not, or, text, timestamp } from '@athanor/core';
import { describe, expect, it } from 'vitest';
import { entity, manyToOne, oneToMany } from '../src/index.js';
import {
  applyStoredValues,
  evaluate,
  keyFrom,
  MembersSnapshot,
  noticeEdits,
  StateSnapshot,
  stateOf,
} from '../src/internal.js';

class Board extends entity('board', {
  id: integer().primaryKey(),
  cards: () => oneToMany(Card, { backref: 'board' }),
}) {}
class Card extends entity('card', {
  id: integer().primaryKey(),
  title: text().nullable(),
  price: decimal(8, 2).nullable(),
  data: json().nullable(),
  boardId: integer()
    .nullable()
    .references(() => Board.c.id),
  board: () => manyToOne(Board, { backref: 'cards' }).nullable(),
}) {}

/** The state of an object as if it had been saved, with a session that only listens. */
function saved(object) {
  const state = stateOf(object);
  state.markInserted(1);
  state.markFlushed(false, undefined);
  const heard = [];
  const session = new Proxy({}, { get: (_, name) => (name === 'tenant' ? undefined : () => void heard.push(name)) });
  state.enterAsLoaded(session as never, 1);
  return { state, heard };
}

describe('an object', () => {
  it('tells its session before it changes, and keeps what is stored', () => {
    const card = new Card({ id: 1, title: 'old' });
    const { state, heard } = saved(card);
    card.title = 'new';
    expect([heard, state.storedValues[1], state.modified]).toEqual([['willChange'], 'old', true]);
  });

  it('keeps an unflushed change in front of a row that arrives', () => {
    const card = new Card({ id: 1, title: 'old', price: '1.00' });
    const { state } = saved(card);
    card.title = 'mine';
    applyStoredValues(state, [1, 'theirs', '2.00']);
    expect([card.title, card.price, state.storedValues[1]]).toEqual(['mine', '2.00', 'theirs']);
  });

  it('goes back to a snapshot, edits in place included', () => {
    const card = new Card({ id: 1, title: 'old', data: { tags: ['a'] } });
    const { state } = saved(card);
    const snapshot = new StateSnapshot(state);
    card.title = 'new';
    card.data.tags.push('b');
    noticeEdits(state);
    snapshot.restore();
    expect([card.title, card.data, state.modified]).toEqual(['old', { tags: ['a'] }, false]);
  });

  it('leaves a hole among its siblings, however far along it is', () => {
    const siblings = new Array(70_000);
    const { state } = saved(new Card({ id: 1 }));
    state.joinSiblings(siblings);
    expect(state.placeAmongSiblings).toBe(70_000);
    state.leave(undefined);
    expect(siblings.includes(state)).toBe(false);
  });
});

it('moves a child between collections from either side', () => {
  const [first, second, card] = [new Board({ id: 1 }), new Board({ id: 2 }), new Card({ id: 1 })];
  first.cards.add(card);
  card.board = second;
  expect([first.cards.length, second.cards.length, card.boardId]).toEqual([0, 1, 2]);
});

it('takes a collection back to any of several snapshots, which share one journal', () => {
  const board = new Board({ id: 1, cards: [1, 2, 3].map((id) => new Card({ id })) });
  const [members] = saved(board).state.allCollections();
  const history = [];
  for (const [id, present] of [
    [4, true],
    [2, false],
    [5, true],
    [6, true],
  ]) {
    history.push([new MembersSnapshot(members), board.cards.map((card) => card.id)]);
    members.include(stateOf(board.cards.find((card) => card.id === id) ?? new Card({ id })), present, 'load');
  }
  expect(members.journal.steps).toHaveLength(4);
  for (const [snapshot, keys] of history.toReversed()) {
    snapshot.restore();
    expect(board.cards.map((card) => card.id)).toEqual(keys);
  }
});

it.each([
  ['a comparison', () => Card.c.id.gt(0), true],
  ['a comparison with NULL', () => Card.c.boardId.eq(1), null],
  ['its negation', () => not(Card.c.boardId.eq(1)), null],
  ['NULL or true', () => or(Card.c.boardId.eq(1), Card.c.id.eq(1)), true],
  ['NULL and false', () => and(Card.c.boardId.eq(1), Card.c.id.eq(2)), false],
  ['decimals of different lengths', () => Card.c.price.lt('10.5'), true],
  ['text that a collation may take for equal', () => Card.c.title.eq('ADA'), undefined],
])('judges %s in memory as SQL would, or not at all', (_, condition, expected) => {
  const state = stateOf(new Card({ id: 1, title: 'Ada', price: '9.75' }));
  expect(evaluate(condition().node, state, { values: state.values, text: 'cautious' })).toBe(expected);
});

it('gives equal values one key, and different values two', () => {
  const keyOf = (column, ...values) =>
    keyFrom(
      values.map(() => column.definition),
      (_, index) => values[index],
    );
  expect(keyOf(timestamp(), new Date(5))).toBe(keyOf(timestamp(), new Date(5)));
  expect(keyOf(integer(), 5n)).toBe(keyOf(integer(), 5));
  expect(keyOf(text(), 'a', 'bc')).not.toBe(keyOf(text(), 'ab', 'c'));
  expect(keyOf(text(), 'a', null)).toBeUndefined();
});
