import type { ColumnType, ComparisonNode, ExpressionNode, InNode, LikeNode } from '@athanor/core';
import { finerDigitsOf } from '@athanor/core/internal';
import type { InstanceState } from '../state/instance-state.js';

/** How `evaluate` reads an object. */
export interface EvaluationOptions {
  /** By slot. */
  readonly values: readonly unknown[];
  /** `'binary'` compares text as Athanor's own tables do. `'cautious'` answers only where every collation agrees. */
  readonly text: 'binary' | 'cautious';
}

const TEXT: readonly string[] = ['text', 'varchar'];
const EXACT: readonly string[] = ['integer', 'bigint', 'decimal'];
const ORDERED: readonly string[] = ['integer', 'bigint', 'double', 'boolean', 'timestamp', 'date', 'time'];
const PLAIN_ASCII = /^[ -~]*$/;

function scaled(value: unknown, places: number): bigint {
  const [whole, fraction = ''] = String(value).split('.');
  return BigInt(whole + fraction.padEnd(places, '0'));
}

/** Negative, zero or positive; NaN for values that differ but have no known order; undefined if nothing is known. */
function compare(
  a: unknown,
  b: unknown,
  left: ColumnType,
  right: ColumnType,
  { text }: EvaluationOptions,
): number | undefined {
  const families = [left.family, right.family];
  if (families.includes('decimal') && families.every((family) => EXACT.includes(family))) {
    const places = Math.max(String(a).length, String(b).length);
    return Math.sign(Number(scaled(a, places) - scaled(b, places)));
  }
  if (a instanceof Date && b instanceof Date) {
    const finer = (date: Date): number => Number(`0.${finerDigitsOf(date)?.digits ?? 0}`);
    return a.getTime() - b.getTime() || finer(a) - finer(b);
  }
  if (families.every((family) => ORDERED.includes(family))) {
    return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
  }
  if (typeof a === 'string' && typeof b === 'string' && !families.includes('json') && !families.includes('custom')) {
    if (families.includes('decimal')) return undefined;
    if (a === b) return 0;
    // An interval or an address has many spellings.
    if (left.details.native && left.details.native.name !== 'citext') return undefined;
    if (text === 'binary' || !TEXT.includes(left.family)) return Number.NaN;
    const differAlways = PLAIN_ASCII.test(a + b) && a.trimEnd().toLowerCase() !== b.trimEnd().toLowerCase();
    return differAlways ? Number.NaN : undefined;
  }
  if (left.family === 'blob' || (left.family === 'custom' && text === 'binary'))
    return left.equals(a, b) ? 0 : Number.NaN;
  return undefined;
}

function decide(operator: ComparisonNode['operator'], order: number | undefined): boolean | undefined {
  if (order === undefined) return undefined;
  if (operator === '=' || operator === 'is not distinct from') return order === 0;
  if (operator === '<>' || operator === 'is distinct from') return order !== 0;
  if (Number.isNaN(order)) return undefined;
  return { '<': order < 0, '<=': order <= 0, '>': order > 0, '>=': order >= 0 }[operator];
}

const negate = (value: unknown): unknown => (typeof value === 'boolean' ? !value : value);

/** SQL's `or` when `decisive` is true, and its `and` when false. */
function combine(values: readonly unknown[], decisive: boolean): unknown {
  if (values.includes(decisive)) return decisive;
  if (values.includes(undefined)) return undefined;
  return values.includes(null) ? null : !decisive;
}

function matchesPattern(text: string, pattern: string): boolean {
  const source = pattern.replace(/\\(.)|(.)/gsu, (_, escaped: string | undefined, plain: string) => {
    if (plain === '%') return '.*';
    return plain === '_' ? '.' : `\\u{${(escaped ?? plain).codePointAt(0)!.toString(16)}}`;
  });
  return new RegExp(`^${source}$`, 'su').test(text);
}

/** What the database would make of an expression for one object: null for NULL, and undefined if that is not certain. */
export function evaluate(
  root: ExpressionNode,
  state: Pick<InstanceState, 'mapper' | 'hasRow'>,
  options: EvaluationOptions,
): unknown {
  function comparison({ operator, left, right }: ComparisonNode): unknown {
    const [a, b] = [value(left), value(right)];
    if (a === undefined || b === undefined) return undefined;
    if (a !== null && b !== null) return decide(operator, compare(a, b, left.type, right.type, options));
    return operator.startsWith('is') ? decide(operator, a === b ? 0 : Number.NaN) : null;
  }

  function membership({ operand, source, negated }: InNode): unknown {
    if (source.kind !== 'list' || source.tuples || !source.values) return undefined;
    const item = value(operand);
    if (item === undefined || item === null) return item;
    const matches = source.values.map((other) =>
      decide('=', compare(item, other, operand.type, source.types[0]!, options)),
    );
    return negated ? negate(combine(matches, true)) : combine(matches, true);
  }

  function like({ operand, pattern, ignoreCase }: LikeNode): unknown {
    const [text, wanted] = [value(operand), value(pattern)];
    if (text === null || wanted === null) return null;
    if (options.text === 'cautious' || ignoreCase || typeof text !== 'string' || typeof wanted !== 'string')
      return undefined;
    return matchesPattern(text, wanted);
  }

  function value(node: ExpressionNode): unknown {
    switch (node.kind) {
      case 'column': {
        const attribute = state.mapper.attributeFor(node.column);
        if (!attribute || node.qualifier !== node.column?.table.name) return undefined;
        const held = options.values[attribute.slot];
        return held === undefined && !state.hasRow && attribute.nullable && !attribute.column.default ? null : held;
      }
      case 'param':
      case 'constant':
        return node.value;
      case 'comparison':
        return comparison(node);
      case 'logical':
        return combine(node.operands.map(value), node.operator === 'or');
      case 'not':
        return negate(value(node.operand));
      case 'isNull': {
        const operand = value(node.operand);
        return operand === undefined ? undefined : (operand === null) !== node.negated;
      }
      case 'in':
        return membership(node);
      case 'like':
        return like(node);
      case 'arithmetic': {
        const [a, b] = [value(node.left), value(node.right)];
        if (a === null || b === null) return null;
        if (typeof a !== 'number' || typeof b !== 'number') return undefined;
        const result = { '+': a + b, '-': a - b, '*': a * b }[node.operator as string];
        return node.type.family === 'double' || Number.isSafeInteger(result) ? result : undefined;
      }
      default:
        return undefined;
    }
  }

  return value(root);
}
