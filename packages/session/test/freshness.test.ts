import { integer } from '@athanor/core';
import { entity } from '@athanor/mapper';
import { stateOf } from '@athanor/mapper/internal';
import { describe, expect, it } from 'vitest';
import { Freshness } from '../src/state/freshness.js';

class Plain extends entity('plain', { id: integer().primaryKey(), amount: integer() }) {}
class Versioned extends entity('versioned', {
  id: integer().primaryKey(),
  amount: integer(),
  version: integer().version(),
}) {}

const SOURCES = ['replica', 'primary', 'snapshot', 'locked'] as const;

function stored(object) {
  const state = stateOf(object);
  state.markInserted(0);
  state.markFlushed(false, undefined);
  return state;
}

/** The ways in which an object comes to hold what it does. */
const HISTORIES = {
  'read from a replica': (freshness, state) => freshness.noteTaken(state, freshness.begin('replica')),
  'read from the primary': (freshness, state) => freshness.noteTaken(state, freshness.begin('primary')),
  'read from the snapshot': (freshness, state) => freshness.noteTaken(state, freshness.begin('snapshot')),
  locked: (freshness, state) => freshness.noteTaken(state, freshness.begin('locked')),
  updated(freshness, state) {
    HISTORIES['read from the snapshot'](freshness, state);
    state.markLocked(freshness.tick());
  },
  'locked in an earlier transaction'(freshness, state) {
    HISTORIES.locked(freshness, state);
    freshness.endTransaction();
  },
  'changed and stale'(freshness, state) {
    HISTORIES['locked in an earlier transaction'](freshness, state);
    state.entity.amount = 7;
  },
};

/** The verdict on a row from each source. */
function verdicts(history, { begun = 'after', version = undefined as number | undefined, advance = false }) {
  return SOURCES.map((source) => {
    const freshness = new Freshness();
    const state = stored(version ? new Versioned({ id: 1, amount: 0, version: 5 }) : new Plain({ id: 1, amount: 0 }));
    const early = freshness.begin(source);
    HISTORIES[history](freshness, state);
    return freshness.judge(state, [1, 9, version], begun === 'before' ? early : freshness.begin(source), advance);
  });
}

describe('the verdict on a row from a replica, the primary, a snapshot or a lock', () => {
  it.each([
    ['read from a replica', 'take', 'take', 'take', 'take'],
    ['read from the primary', 'older', 'take', 'take', 'take'],
    ['read from the snapshot', 'older', 'take', 'take', 'take'],
    ['locked', 'older', 'take', 'doubtful', 'take'],
    ['updated', 'older', 'take', 'doubtful', 'take'],
    ['locked in an earlier transaction', 'older', 'take', 'take', 'take'],
    ['changed and stale', 'older', 'take', 'take', 'take'],
  ])('with no new version, for an object that was %s', (history, ...expected) => {
    expect(verdicts(history, {})).toEqual(expected);
    expect(verdicts(history, { version: 5 })).toEqual(expected);
  });

  it.each([
    ['read from a replica', 'older', 'take', 'take', 'take'],
    ['read from the primary', 'older', 'older', 'older', 'take'],
    ['read from the snapshot', 'older', 'older', 'older', 'take'],
    ['locked', 'older', 'older', 'older', 'older'],
    ['updated', 'older', 'older', 'older', 'older'],
  ])('of a stream that began before the object was %s', (history, ...expected) => {
    expect(verdicts(history, { begun: 'before' })).toEqual(expected);
  });

  it.each([
    ['read from a replica', 'conflict', 'conflict', 'conflict', 'take'],
    ['read from the primary', 'older', 'conflict', 'conflict', 'take'],
    ['locked', 'older', 'conflict', 'doubtful', 'take'],
    ['locked in an earlier transaction', 'older', 'take', 'take', 'take'],
    ['changed and stale', 'older', 'conflict', 'conflict', 'conflict'],
  ])('with a later version, for an object that was %s', (history, ...expected) => {
    expect(verdicts(history, { version: 6 })).toEqual(expected);
  });

  it.each([
    ['read from a replica', 'take', 'take', 'take', 'take'],
    ['read from the primary', 'older', 'take', 'take', 'take'],
    ['locked', 'older', 'take', 'doubtful', 'take'],
    ['changed and stale', 'older', 'conflict', 'conflict', 'conflict'],
  ])('with a later version that the program asked for, for an object that was %s', (history, ...expected) => {
    expect(verdicts(history, { version: 6, advance: true })).toEqual(expected);
  });

  it('never goes back to the earlier version of a replica that lags further', () => {
    expect(verdicts('read from a replica', { version: 4, advance: true })[0]).toBe('older');
  });
});

it('confirms nothing that a replica has said, once the session has left it', () => {
  const freshness = new Freshness();
  const state = stored(new Plain({ id: 1, amount: 0 }));
  HISTORIES['read from a replica'](freshness, state);
  expect(freshness.isConfirmed(state)).toBe(true);
  freshness.leaveReplica();
  expect([freshness.isConfirmed(state), freshness.isStale(state)]).toEqual([false, false]);
});
