import { type ExpressionNode, StatementError } from '@athanor/core';
import { columnsIn } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper, RelationshipAttribute } from '@athanor/mapper';
import { evaluate, type InstanceState } from '@athanor/mapper/internal';
import type { RowWrite } from '../contracts/persister.js';
import { selectIn } from '../load/select-in.js';
import { PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** Refuses a statement that would go round a class's persister. */
export function checkBulk(unit: UnitOfWork, mapper: Mapper, kind: RowWrite['kind']): void {
  for (const member of kind === 'insert' ? [mapper] : mapper.family().filter(({ ready }) => ready)) {
    const { name, bulk } = unit.db.catalog.persisterOf(member);
    if (bulk?.includes(kind)) continue;
    throw new StatementError(
      `A bulk ${kind} would bypass the persister "${name}" of ${member.name}. Load or construct the objects, and flush.`,
      'BULK_BYPASSES_PERSISTER',
    );
  }
}

/** What an expression comes to for an object. It throws where that is not certain. */
export function evaluateExactly(node: ExpressionNode, state: InstanceState): unknown {
  const value = evaluate(node, state, { values: state.storedValues, text: 'cautious' });
  if (value !== undefined) return value;
  throw new StatementError(
    `synchronize: 'evaluate' cannot judge this statement exactly for ${state.label}: it needs a function, a subquery, ` +
      "a collation or a value that is not loaded. Use 'auto' or 'fetch'.",
    'CANNOT_EVALUATE',
  );
}

function dependsOn(
  { join, filter, orderBy, target }: RelationshipAttribute,
  changed: readonly ColumnAttribute[],
): boolean {
  const read = columnsIn([filter?.condition, ...orderBy.map(({ expression }) => expression)]).map((column) =>
    target.attributeFor(column),
  );
  return [...read, ...(join.kind === 'link' ? join.childKeys : [])].some(
    (attribute) => attribute && changed.includes(attribute),
  );
}

/** Loads again the collections that a change to these columns can give members which the session does not hold. */
export async function reloadCollections(
  unit: UnitOfWork,
  mapper: Mapper,
  changed: readonly ColumnAttribute[],
): Promise<void> {
  const joins = mapper.family().flatMap(({ links, junctions }) => [...links, ...junctions.map(({ other }) => other)]);
  for (const relationship of new Set(joins.flatMap(({ views }) => views))) {
    if (!dependsOn(relationship, changed)) continue;
    const owners = unit
      .statesOf(relationship.owner)
      .filter((owner) => (owner.collectionOf(relationship)?.extent ?? 'part') !== 'part');
    await selectIn(unit, [{ relationship }], owners, PLAIN);
  }
}
