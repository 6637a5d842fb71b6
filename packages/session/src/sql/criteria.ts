import {
  conditionNode,
  Expression,
  type ExpressionNode,
  exists,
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
import { qualifierOf, Select } from '@athanor/core/internal';
import type { ClassOf, Mapper } from '@athanor/mapper';
import {
  allOf,
  bindClass,
  classCriterion,
  conjuncts,
  constantNode,
  inheritanceJoin,
  joinNode,
  replaceColumns,
  selectNode,
  tableSource,
  variantsOf,
} from '@athanor/mapper/internal';
import { columnsIn } from '../base/row-keys.js';
import type { Criterion, CriterionInput, CriterionOptions } from '../contracts/criteria.js';
import type { QueryEvent } from '../contracts/events.js';
import { checkTableOfLateClass } from '../unit/late-classes.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

export function addCriterion(
  criteria: Set<Criterion>,
  entityClass: ClassOf,
  condition: CriterionInput,
  options: CriterionOptions,
): () => void {
  const mapper = bindClass(entityClass, 'addCriterion()').configured();
  if (typeof condition !== 'function') conditionNode(condition, `A criterion for ${mapper.name}`);
  const criterion = { ...options, mapper, condition };
  criteria.add(criterion);
  return () => void criteria.delete(criterion);
}

export function hasCriteria(unit: UnitOfWork): boolean {
  return unit.db.criteria.size > 0 || Boolean(unit.criteria?.size) || unit.events.has('query');
}

type Active = readonly [Mapper, ExpressionNode];

function activeCriteria(
  unit: UnitOfWork,
  mapper: Mapper | undefined,
  kind: QueryEvent['kind'],
  { excluded }: LoadContext,
): Active[] {
  if (excluded === true) return [];
  if (excluded !== undefined && !Array.isArray(excluded)) {
    throw new StatementError('withoutCriteria takes true, or an array of names.');
  }
  const active = [...unit.db.criteria, ...(unit.criteria ?? [])].flatMap((criterion): Active[] => {
    if (criterion.name !== undefined && excluded?.includes(criterion.name)) return [];
    const condition =
      typeof criterion.condition === 'function' ? criterion.condition(unit.session) : criterion.condition;
    return condition === undefined
      ? []
      : [[criterion.mapper, conditionNode(condition, `A criterion for ${criterion.mapper.name}`)]];
  });
  const where: QueryEvent['where'] = (condition, entityClass) => {
    active.push([
      entityClass ? bindClass(entityClass, 'where()').configured() : mapper!,
      conditionNode(condition, 'where()'),
    ]);
  };
  if (mapper) unit.events.emit('query', { session: unit.session, entityClass: mapper.class, kind, where });
  return withVariants(active);
}

/** A variant is the same class in another table, so the class's criteria hold there too. */
function withVariants(active: Active[]): Active[] {
  // The list grows as it is read, which reaches the variants of a variant.
  for (const [{ table, root }, condition] of active) {
    for (const variant of variantsOf(root)) {
      const moved = replaceColumns(condition, new Set([table.name]), (column) => {
        const attribute = root.attributeFor(column);
        return attribute && variant.columnAttribute(attribute.key).column.node;
      });
      active.push([variant, moved]);
    }
  }
  return active;
}

function existsIn(from: SourceNode, joins: readonly JoinNode[], where: ExpressionNode | undefined): ExpressionNode {
  return exists(new Select(selectNode([constantNode(1)], { from, joins, where }))).node;
}

/** A class's criterion as a condition on its base table alone. It lets the rows of other classes pass. */
function onBaseTable(mapper: Mapper, condition: ExpressionNode): ExpressionNode {
  const source = tableSource(mapper);
  const adapted = source.adapt(condition);
  const [first, ...rest] = source.joins;
  const readsBelow =
    first && columnsIn([adapted]).some(({ table }) => table !== mapper.space.table && source.tables.has(table));
  const met = readsBelow ? existsIn(first.source, rest, allOf(first.on, adapted)) : adapted;
  const isOfClass = classCriterion(mapper);
  return isOfClass
    ? or(new Expression<boolean>(source.adapt(isOfClass.node)).isDistinctFrom(true), new Expression<boolean>(met)).node
    : met;
}

/** Whether a join ties a subclass's table to a table above it by the whole key, so that the upper one's filter serves. */
function followsParent({ source, on }: JoinNode, owner: Mapper, depth: number): boolean {
  const { keyColumns, keyAttributes } = owner.tables[depth]!;
  const above = owner.tables.slice(0, depth).map(({ table }) => table);
  const equalities = (on ? conjuncts(on) : []).flatMap((term) =>
    term.kind === 'comparison' && term.operator === '=' && term.left.kind === 'column' && term.right.kind === 'column'
      ? [[term.left, term.right]]
      : [],
  );
  return keyColumns.every((key, index) =>
    equalities.some(
      (sides) =>
        sides.some(({ column, qualifier }) => column === key && qualifier === qualifierOf(source)) &&
        sides.some(
          ({ column }) => column && above.includes(column.table) && owner.attributeFor(column) === keyAttributes[index],
        ),
    ),
  );
}

/** The conditions for one table of a statement. `join` is the inner or left join that brings it in, if one does. */
function conditionsFor({ table, alias }: TableNode, [mapper, condition]: Active, join?: JoinNode): ExpressionNode[] {
  const rename = (node: ExpressionNode): ExpressionNode =>
    alias
      ? replaceColumns(node, new Set([table.name]), (column, found) =>
          column.table === table ? { ...found, qualifier: alias } : undefined,
        )
      : node;
  const owner = [mapper.space, ...mapper.family()].find(({ tables }) =>
    tables.some((mapped) => mapped.table === table),
  );
  if (!owner) return [];
  const met = onBaseTable(owner.space === mapper.space ? mapper : owner.space, condition);
  if (owner.space.table === table) return [rename(met)];
  // A subclass's own table, read without the base table that carries the criterion.
  const depth = owner.tables.findIndex((mapped) => mapped.table === table);
  if (join && followsParent(join, owner, depth)) return [];
  const between = owner.tables
    .slice(1, depth)
    .map((mapped) => joinNode('inner', mapped.table.node, inheritanceJoin(owner, mapped)));
  return [rename(existsIn(owner.space.table.node, between, allOf(inheritanceJoin(owner, owner.tables[depth]!), met)))];
}

function filterSelect(select: SelectNode, active: readonly Active[]): SelectNode {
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
  const active = hasCriteria(unit) ? activeCriteria(unit, mapper, kind, context) : [];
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
    return { ...node, where: restricted(node.target, node.where) };
  });
}

/** The condition that global criteria put on the rows of a single-table class that an update may change. */
export function visibleRows(unit: UnitOfWork, mapper: Mapper): ExpressionNode | undefined {
  return allOf(
    ...activeCriteria(unit, mapper, 'update', {}).flatMap((criterion) => conditionsFor(mapper.table.node, criterion)),
  );
}
