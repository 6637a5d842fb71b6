import { type CompoundNode, type CteNode, Expression, type ExpressionNode, integer, tuple } from '@athanor/core';
import { Alias, allOf, constantNode, joinNode, pairwiseEqual, Select, selectNode } from '@athanor/core/internal';
import { relationshipPath, targetSource } from '@athanor/mapper/internal';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { keyConditions } from './key-lists.js';
import type { LoadNode } from './load-plan.js';

const TREE: CteNode = { kind: 'cte', name: 'athanor_tree', alias: 'athanor_tree', query: undefined, recursive: true };
const FIRST_LEVEL: ExpressionNode = { kind: 'cast', type: integer().definition.type, operand: constantNode(1) };

/**
 * Conditions on `keys`, which stand for a relationship's owners, that hold for these owners and all that a recursive
 * node reaches from them. A recursive query finds the edges of the tree, and `union` ends it where they repeat.
 */
export function treeConditions(
  unit: UnitOfWork,
  { relationship, ofType, where, depth }: LoadNode,
  keys: readonly ExpressionNode[],
  owners: readonly (readonly unknown[])[],
): ExpressionNode[] {
  const source = targetSource(relationship, ofType ?? relationship.target, undefined);
  const path = relationshipPath(relationship, source);
  // A reference is loaded whatever it leads to, and narrowed when it is read.
  const fits = relationship.role === 'members' ? allOf(path.where, where && source.adapt(where)) : undefined;
  // Both parts select the very same columns, so no database needs a cast that would hide them from an index.
  const edge = [...path.keys, ...path.ownerKeys.map(source.column)];
  const isBounded = Number.isFinite(depth);
  const slots = path.ownerKeys.map(({ slot }) => slot);

  return Array.from(keyConditions(unit, path.keys, owners, slots), (within) => {
    const start = selectNode(isBounded ? [...edge, FIRST_LEVEL] : edge, {
      from: path.from,
      joins: path.joins,
      where: allOf(within, fits),
    });
    const columns = Object.values(new Alias(TREE, start).c) as Expression<number>[];
    const [from, to] = [0, keys.length].map((at) => columns.slice(at, at + keys.length).map(({ node }) => node));
    const level = isBounded ? columns.at(-1) : undefined;
    const step = selectNode(level ? [...edge, level.add(1).node] : edge, {
      from: path.from,
      joins: [...path.joins, joinNode('inner', TREE, pairwiseEqual(path.keys, to!))],
      where: allOf(fits, level?.lt(depth!).node),
    });
    const query: CompoundNode = {
      kind: 'compound',
      operator: 'union',
      queries: [start, step],
      orderBy: [],
      limit: undefined,
      offset: undefined,
    };
    const reached = new Select(selectNode(from!, { from: { ...TREE, query } }));
    const expressions = keys.map((key) => new Expression(key));
    return (keys.length === 1 ? expressions[0]!.in(reached) : tuple(...expressions).in(reached)).node;
  });
}
