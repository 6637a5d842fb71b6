import type { CallNode, ColumnType, ExpressionNode } from '@athanor/core';
import { isBitField, literal } from './syntax.js';

// The server sorts an `enum(…)` or a `set(…)` column by the places of its members, but compares it as text. An enum is
// given the order of its places throughout, and a set that of its text.

const listed = ({ details: { values = [] } }: ColumnType): string => values.map(literal).join(', ');

/** The place of a value among the members of an inline enum, from 1. */
export function placeOf(node: ExpressionNode, type: ColumnType): ExpressionNode {
  return { kind: 'raw', type, parts: ['nullif(field(', node, `, ${listed(type)}), 0)`] };
}

/** What an expression is sorted by. */
export function sortKeyOf(node: ExpressionNode): ExpressionNode {
  const { type } = node;
  if (type.details.native?.name === 'setOf') return { kind: 'raw', type, parts: ['concat(', node, ')'] };
  return type.details.inline && !(node.kind === 'column' && node.column) ? placeOf(node, type) : node;
}

/** A `min` or a `max` of a type that the server would get wrong. Undefined for any other. */
export function extremeOf(node: CallNode, next: (node: CallNode) => string): string | undefined {
  const { name, type, args } = node;
  if (name !== 'min' && name !== 'max') return undefined;
  if (isBitField(type)) return next({ ...node, args: [{ kind: 'raw', type, parts: [args[0]!, ' + 0'] }] });
  return type.details.inline
    ? `elt(${next({ ...node, args: [placeOf(args[0]!, type)] })}, ${listed(type)})`
    : undefined;
}
