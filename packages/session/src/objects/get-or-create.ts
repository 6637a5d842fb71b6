import { type ExpressionNode, StatementError, UniqueViolationError } from '@athanor/core';
import { allOf } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';
import { type Link, stateOf } from '@athanor/mapper/internal';
import { MultipleResultsError } from '../base/errors.js';
import { flush } from '../flush/flush.js';
import { MAX_ROUNDS, restlessError } from '../plan/planner.js';
import { selectEntities } from '../query/run-query.js';
import { newQueryState } from '../sql/query-state.js';
import { savepoint } from '../transaction/savepoint.js';
import { add } from '../unit/attach.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

function matching(mapper: Mapper, values: object): ExpressionNode | undefined {
  const terms = Object.entries(values).flatMap(([key, value]) => {
    const attribute = mapper.attribute(key);
    if (attribute.kind === 'column') return attribute.column.eq(value).node;
    if (attribute.kind === 'proxy' || attribute.role !== 'reference') {
      throw new StatementError(
        `getOrCreate() finds an object by its columns and references, and ${attribute.label} is neither.`,
      );
    }
    const { childKeys, parentKeys } = attribute.join as Link;
    const parent = value === null ? undefined : stateOf(value, attribute.label);
    return childKeys.map(({ column }, index) => column.eq(parent ? parent.values[parentKeys[index]!.slot] : null).node);
  });
  return allOf(...terms);
}

export async function getOrCreate(
  unit: UnitOfWork,
  mapper: Mapper,
  values: object,
  rest: object | (() => object),
): Promise<object> {
  unit.lease.stayOnPrimary();
  await flush(unit, 'all');
  const query = { ...newQueryState(mapper), where: matching(mapper, values), limit: 2 };
  if (!query.where) throw new StatementError(`getOrCreate() needs at least one value to find a ${mapper.name} by.`);
  const find = async (locking: boolean): Promise<object | undefined> => {
    const found = await selectEntities(
      unit,
      locking ? { ...query, lock: { strength: 'share', wait: undefined } } : query,
    );
    if (found.length > 1) throw new MultipleResultsError(mapper.name);
    return found[0];
  };
  const existing = await find(false);
  if (existing) return existing;
  const create = async (): Promise<object | undefined> => {
    // Another branch of the program has just changed something, which must be written outside the savepoint.
    if (!unit.changes.isClean) return undefined;
    const created = new (mapper.class as new (init: object) => object)({
      ...(typeof rest === 'function' ? rest() : rest),
      ...values,
    });
    add(unit, stateOf(created));
    await flush(unit, 'handedOut');
    return created;
  };
  try {
    let created: object | undefined;
    for (let tries = 0; !created && tries < MAX_ROUNDS; tries++) created = await savepoint(unit, create, 'session');
    if (!created) throw restlessError();
    return created;
  } catch (error) {
    // Only a locking read sees past the snapshot of MySQL's repeatable read, to the row that won the race.
    const winner = error instanceof UniqueViolationError && !unit.gate.failure ? await find(true) : undefined;
    if (winner) return winner;
    throw error;
  }
}
