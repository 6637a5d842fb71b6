import {
  Column,
  type ColumnType,
  cast,
  type Derived,
  Expression,
  type ExpressionNode,
  expressionNode,
  isNumeric,
  TableColumn,
} from '@athanor/core';
import { checkPerRow } from '@athanor/core/internal';
import { Dispatcher } from '@athanor/events';
import type { AnyAttributeEvents } from '../contracts/events.js';
import { MappingError } from '../errors.js';
import { ColumnAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';

const TEXTUAL: readonly string[] = ['text', 'varchar', 'enum'];

/** The expression in a form that reads as the declared type. */
function asDeclared(node: ExpressionNode, type: ColumnType, label: string): ExpressionNode {
  checkPerRow(node, label);
  const families = [node.type.family, type.family];
  if (node.type.family === 'unknown') return { ...node, type };
  if (isNumeric(node.type) && isNumeric(type)) return cast(new Expression(node), new Column({ type })).node;
  if (families[0] === families[1] || families.every((family) => TEXTUAL.includes(family))) return node;
  throw new MappingError(`${label} is declared as ${type.family}, but its expression is of type ${node.type.family}.`);
}

/** An expression that is made when it is first used, by which time the classes that it names are declared. */
function lazily(make: () => ExpressionNode, labelOf: () => string): Expression {
  let node: ExpressionNode | undefined;
  let making = false;
  const get = (): ExpressionNode => {
    if (making) throw new MappingError(`${labelOf()} is derived from itself.`);
    making = true;
    try {
      node ??= make();
      return node;
    } finally {
      making = false;
    }
  };
  return Object.create(Expression.prototype, { node: { get } });
}

/**
 * A derived attribute has a place among its object's values, as a deferred and computed column would, and so is
 * loaded, refreshed and rolled back like one. Its column is in no table, and is never named in SQL.
 */
export function derivedAttribute(mapper: Mapper, key: string, { definition, expression }: Derived): ColumnAttribute {
  const label = (): string => `${mapper.name}.${key}`;
  const sql = lazily(
    () => asDeclared(expressionNode(expression(), `${label()}: derived()`), definition.type, label()),
    label,
  );
  const computed = { expression: sql, stored: false };
  const column = new TableColumn(mapper.table, key, key, { ...definition, deferred: true, computed });
  const events = new Dispatcher<AnyAttributeEvents>().only([]);
  return new ColumnAttribute(mapper, key, column, column.nullable, events, sql);
}
