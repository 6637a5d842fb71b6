import {
  checkOptions,
  conditionNode,
  Expression,
  type ExpressionNode,
  type JoinNode,
  type Node,
  or,
  type SelectNode,
  type SourceNode,
  StatementError,
  type StatementNode,
  type TableNode,
  transform,
} from '@athanor/core';
import { allOf, hasRawSql } from '@athanor/core/internal';
import type { ClassOf, Mapper } from '@athanor/mapper';
import {
  bindClass,
  type ClassCondition,
  conditionsFor,
  evaluate,
  type InstanceState,
  withVariants,
} from '@athanor/mapper/internal';
import type { Criterion, CriterionInput, CriterionOptions } from '../contracts/criteria.js';
import type { QueryEvent } from '../contracts/events.js';
import type { Catalog } from '../unit/catalog.js';
import { checkTableOfLateClass, refuseCopy } from '../unit/late-classes.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { askListeners } from './query-listeners.js';

export function addCriterion(
  catalog: Catalog,
  criteria: Set<Criterion>,
  entityClass: ClassOf,
  condition: CriterionInput,
  options: CriterionOptions,
): () => void {
  checkOptions('addCriterion()', options, ['name', 'check']);
  const mapper = bindClass(entityClass, 'addCriterion()').configured();
  refuseCopy(catalog, mapper);
  if (typeof condition !== 'function') conditionNode(condition, `A criterion for ${mapper.name}`);
  const criterion = { ...options, mapper, condition };
  criteria.add(criterion);
  return () => void criteria.delete(criterion);
}

/** The option `withoutCriteria`, checked. */
export function checkExcluded(excluded: unknown): LoadContext['excluded'] {
  const isNames = Array.isArray(excluded) && excluded.every((name) => typeof name === 'string');
  if (excluded === undefined || excluded === true || isNames) return excluded as LoadContext['excluded'];
  if (excluded === false || excluded === null) return undefined;
  throw new StatementError('withoutCriteria takes true, or an array of names.');
}

export function hasCriteria(unit: UnitOfWork): boolean {
  return unit.db.criteria.size > 0 || Boolean(unit.criteria?.size) || unit.events.has('query');
}

const criteriaOf = (unit: UnitOfWork): Criterion[] => [...unit.db.criteria, ...(unit.criteria ?? [])];

/** What a criterion asks of this session now: nothing, or one condition. */
function conditionsOf(unit: UnitOfWork, criterion: Criterion, excluded: LoadContext['excluded']): ClassCondition[] {
  const { name, mapper, condition: given } = criterion;
  if (excluded === true || (name !== undefined && excluded?.includes(name))) return [];
  const condition = typeof given === 'function' ? given(criterion.session ?? unit.session) : given;
  return condition === undefined ? [] : [[mapper, conditionNode(condition, `A criterion for ${mapper.name}`)]];
}

function activeCriteria(
  unit: UnitOfWork,
  mapper: Mapper | undefined,
  kind: QueryEvent['kind'],
  { excluded }: LoadContext,
  statement?: StatementNode,
): ClassCondition[] {
  if (excluded === true) return [];
  const active = criteriaOf(unit).flatMap((criterion) => conditionsOf(unit, criterion, excluded));
  if (unit.events.has('query')) active.push(...askListeners(unit, mapper, kind, statement));
  return withVariants(active);
}

/** Whether criteria may put raw SQL into a statement. What `query` listeners add is known only once they are asked. */
export function mayAddRawSql(unit: UnitOfWork, excluded: LoadContext['excluded']): boolean {
  if (excluded === true || !hasCriteria(unit)) return false;
  return (
    unit.events.has('query') ||
    activeCriteria(unit, undefined, 'select', { excluded }).some(([, node]) => hasRawSql(node))
  );
}

/** A condition that written rows must meet. */
export interface CheckedCondition {
  readonly name: string | undefined;
  readonly mapper: Mapper;
  readonly condition: ExpressionNode;
}

export function hasCheckedCriteria(unit: UnitOfWork): boolean {
  return hasCriteria(unit) && criteriaOf(unit).some(({ check }) => check);
}

export function checkedConditions(unit: UnitOfWork, excluded: LoadContext['excluded']): CheckedCondition[] {
  return criteriaOf(unit)
    .filter(({ check }) => check)
    .flatMap((criterion) =>
      withVariants(conditionsOf(unit, criterion, excluded)).map(([mapper, condition]) => ({
        name: criterion.name,
        mapper,
        condition,
      })),
    );
}

function filterSelect(select: SelectNode, active: readonly ClassCondition[]): SelectNode {
  const outer = select.joins.some(({ join }) => join === 'right' || join === 'full');
  const conditionOf = (source: SourceNode | undefined, join?: JoinNode): ExpressionNode | undefined =>
    source?.kind === 'table'
      ? allOf(...active.flatMap((criterion) => conditionsFor(source, criterion, join)))
      : undefined;
  const inWhere = (source: SourceNode | undefined): ExpressionNode | undefined => {
    const condition = conditionOf(source);
    if (!condition || !outer || source?.kind !== 'table') return condition;
    const key = source.table.primaryKey[0]!.node;
    return or(
      new Expression<boolean>(condition),
      new Expression({ ...key, qualifier: source.alias ?? key.qualifier }).isNull(),
    ).node;
  };
  const filtersInOn = ({ join }: JoinNode): boolean => join === 'inner' || join === 'left';
  const joins = select.joins.map((join, index) => {
    if (join.join === 'cross') return join;
    // A hidden row must not match in a right or full join, or the visible row beside it would be dropped with it.
    const condition = filtersInOn(join)
      ? conditionOf(join.source, outer ? undefined : join)
      : allOf(inWhere(select.from), ...select.joins.slice(0, index + 1).map(({ source }) => inWhere(source)));
    return condition ? { ...join, on: allOf(join.on, condition) } : join;
  });
  const added = allOf(
    inWhere(select.from),
    ...select.joins.map((join) => (filtersInOn(join) ? undefined : inWhere(join.source))),
  );
  return added || joins.some((join, index) => join !== select.joins[index])
    ? { ...select, joins, where: allOf(select.where, added) }
    : select;
}

/** Adds the global criteria wherever a statement reads or changes their classes' tables. Without any, it returns the same node. */
export function applyCriteria<N extends StatementNode>(
  unit: UnitOfWork,
  statement: N,
  mapper: Mapper | undefined,
  kind: QueryEvent['kind'],
  context: LoadContext,
): N {
  const active = hasCriteria(unit) ? activeCriteria(unit, mapper, kind, context, statement) : [];
  if (active.length === 0) return statement;
  return transform(statement, (node): Node | undefined => {
    if (node.kind === 'table')
      for (const [guarded] of active) checkTableOfLateClass(unit.db.catalog, node.table, guarded);
    if (node.kind === 'select') return filterSelect(node, active);
    const restricted = (target: TableNode, where: ExpressionNode | undefined): ExpressionNode | undefined =>
      allOf(where, ...active.flatMap((criterion) => conditionsFor(target, criterion)));
    if (node.kind === 'insert' && node.conflict?.set) {
      return { ...node, conflict: { ...node.conflict, where: restricted(node.target, node.conflict.where) } };
    }
    // One with no condition at all is left for the engine to refuse.
    if ((node.kind !== 'update' && node.kind !== 'delete') || !(node.where || node.allRows)) return undefined;
    const tables = [node.target, ...(node.kind === 'update' ? (node.sources ?? []) : [])].filter(
      (source) => source.kind === 'table',
    );
    return { ...node, where: tables.reduce((where, table) => restricted(table, where), node.where) };
  });
}

/** The condition that global criteria put on the rows of a single-table class that an update may change. */
export function visibleRows(unit: UnitOfWork, mapper: Mapper): ExpressionNode | undefined {
  return allOf(
    ...activeCriteria(unit, mapper, 'update', {}).flatMap((criterion) => conditionsFor(mapper.table.node, criterion)),
  );
}

/** Whether memory alone shows that global criteria let a load see an object. */
export function isKnownVisible(unit: UnitOfWork, state: InstanceState, context: LoadContext): boolean {
  const active = hasCriteria(unit) ? activeCriteria(unit, state.mapper, 'relationship', context) : [];
  const options = { values: state.storedValues, text: 'cautious' } as const;
  return active.every(
    ([mapper, condition]) => !state.mapper.isA(mapper) || evaluate(condition, state, options) === true,
  );
}
