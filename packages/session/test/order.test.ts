import { integer } from '@athanor/core';
import { entity, mapperOf } from '@athanor/mapper';
import { stateOf } from '@athanor/mapper/internal';
import { expect, it } from 'vitest';
import { Change, Insert } from '../src/plan/draft/write.js';
import { orderWrites } from '../src/plan/order/order.js';

class Team extends entity('team', {
  id: integer().primaryKey(),
  captainId: integer()
    .nullable()
    .references(() => Player.c.id),
}) {}
class Player extends entity('player', {
  id: integer().primaryKey(),
  teamId: integer().references(() => Team.c.id),
  shirt: integer().unique(),
}) {}
class Goal extends entity('goal', { id: integer().primaryKey(), playerId: integer().references(() => Player.c.id) }) {}

const WHY = { reason: 'made by hand' };
const insert = (Class, row) => new Insert(stateOf(new Class()), row);

function change(kind, Class, before, after = []) {
  const state = stateOf(new Class());
  state.fileUnder(before[0]);
  const changed = mapperOf(Class).columns.filter(({ slot }) => kind === 'update' && before[slot] !== after[slot]);
  return new Change(kind, state, WHY, before, after, changed);
}

const batchesOf = (...writes) =>
  orderWrites(writes, new Map()).map((batch) => {
    const [{ kind, mapper, auxiliary }] = batch;
    const keys = batch.map(({ before, after }) => before[0] ?? after[0]);
    return `${auxiliary ? 'auxiliary ' : ''}${kind} ${mapper.name} ${keys}`;
  });

it('inserts parents first and deletes them last, whatever order the writes came in', () => {
  expect(batchesOf(insert(Goal, [1, 7]), insert(Player, [7, 1, 9]))).toEqual(['insert Player 7', 'insert Goal 1']);
  expect(batchesOf(change('delete', Player, [7, 1, 9]), change('delete', Goal, [1, 7]))).toEqual([
    'delete Goal 1',
    'delete Player 7',
  ]);
});

it('updates in the order of the keys, so that two transactions lock alike', () => {
  expect(batchesOf(...[3, 1, 2].map((id) => change('update', Goal, [id, 7], [id, 8])))).toEqual(['update Goal 1,2,3']);
});

it('frees a unique value before another row takes it', () => {
  expect(batchesOf(insert(Player, [2, 1, 9]), change('delete', Player, [1, 1, 9]))).toEqual([
    'delete Player 1',
    'insert Player 2',
  ]);
});

it('breaks a circle of new rows at its nullable key', () => {
  expect(batchesOf(insert(Player, [7, 1, 9]), insert(Team, [1, 7]))).toEqual([
    'insert Team 1',
    'insert Player 7',
    'auxiliary update Team 1',
  ]);
});

it('refuses a swap of unique values that cannot be null', () => {
  const swap = [change('update', Player, [1, 1, 9], [1, 1, 10]), change('update', Player, [2, 1, 10], [2, 1, 9])];
  expect(() => batchesOf(...swap)).toThrow(expect.objectContaining({ code: 'FLUSH_CYCLE' }));
});
