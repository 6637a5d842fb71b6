import { describeValue, InvalidValueError, StatementError } from '../errors.js';
import { comparedType } from '../types/inference.js';
import { asBytes } from '../types/realms.js';
import { booleanType } from '../types/simple.js';
import { checkText, isTextual, textType } from '../types/strings.js';
import { comparisonNode, isNullNode, logicalNode, projectionOf } from './build.js';
import type { ComparisonOperator, ExpressionNode, InNode, LikeNode, ListNode } from './nodes.js';
import { checkComparable, Fragment, operandNode, queryNode, subjectOf } from './operand.js';

export function comparedNode(left: ExpressionNode, input: unknown, nullable = false): ExpressionNode {
  if (input === null && !nullable) {
    throw new InvalidValueError(`${subjectOf(left)} was compared with null, which matches no row. Use isNull().`);
  }
  const right = operandNode(input, comparedType(left.type), subjectOf(left), nullable);
  if (right.kind !== 'param' || input instanceof Fragment) checkComparable(left, right);
  return right;
}

export function compare(operator: ComparisonOperator, left: ExpressionNode, input: unknown): ExpressionNode {
  if (input === null && (operator === '=' || operator === '<>')) return isNullNode(left, operator === '<>');
  if (left.type.family === 'json' && operator !== '=' && operator !== '<>') {
    throw new StatementError(
      `${subjectOf(left)} is JSON, which takes only eq() and ne(). Compare textAt() or numberAt() instead.`,
    );
  }
  return comparisonNode(operator, left, comparedNode(left, input, operator.startsWith('is')));
}

/** The items of a list argument. A string is iterable too, but is never meant as a list. */
export function listItems(input: unknown, subject: string): readonly unknown[] {
  if (Array.isArray(input)) return input;
  const iterable = typeof input === 'object' && input !== null && Symbol.iterator in input;
  if (iterable && !asBytes(input)) return [...(input as Iterable<unknown>)];
  throw new InvalidValueError(`The list for ${subject} must be an array, but is ${describeValue(input)}.`);
}

/** Checks one item of a list: a value, or an array with a value for each column. */
function checkListValue({ types, subjects, column }: ListNode, value: unknown, i: number): unknown {
  const checked = types[i]?.check(value, subjects[i] as string);
  if (checked !== null || column) return checked;
  throw new InvalidValueError(`The list for ${subjects[i]} holds null, which matches no row. Use isNull().`);
}

export function checkListItem(list: ListNode, item: unknown): unknown {
  return list.tuples ? checkTuple(list, item) : checkListValue(list, item, 0);
}

function checkTuple(list: ListNode, item: unknown): unknown[] {
  const { types, subjects } = list;
  if (Array.isArray(item) && item.length === types.length) return types.map((_, i) => checkListValue(list, item[i], i));
  throw new InvalidValueError(
    `Each item in the list for (${subjects.join(', ')}) must be an array of ${types.length} values.`,
  );
}

function itemByItem(columns: readonly ExpressionNode[], values: readonly unknown[], negated: boolean): ExpressionNode {
  const comparisons = columns.map((column, i) => compare(negated ? '<>' : '=', column, values[i]));
  return logicalNode(negated ? 'or' : 'and', comparisons);
}

export function membership(operand: ExpressionNode, input: unknown, negated: boolean): ExpressionNode {
  const tuples = operand.kind === 'tuple';
  const columns = tuples ? operand.items : [operand];
  const within = (source: InNode['source']): InNode => ({ kind: 'in', type: booleanType, operand, source, negated });
  const list: ListNode = {
    kind: 'list',
    types: columns.map((column) => comparedType(column.type)),
    tuples,
    values: undefined,
    placeholder: undefined,
    subjects: columns.map(subjectOf),
  };
  if (input instanceof Fragment) {
    if (input.node.kind === 'placeholder' && columns.some(({ type }) => type.family === 'json'))
      throw new StatementError('A list with JSON in it cannot be a placeholder. Pass its values.');
    if (input.node.kind === 'placeholder') return within({ ...list, placeholder: input.node.name });
    const query = queryNode(input, 'in()');
    const selected = projectionOf(query).columns;
    if (selected.length !== columns.length)
      throw new StatementError(`in() needs a subquery of ${columns.length} column(s).`);
    for (const [i, column] of columns.entries()) checkComparable(column, selected[i] as ExpressionNode);
    return within(query);
  }

  const values: unknown[] = [];
  const others: ExpressionNode[] = [];
  // JSON and arrays have an equality of their own, and raw SQL has no type to give a list.
  const oneByOne = !tuples && ['json', 'array', 'unknown'].includes(operand.type.family);
  const tuplesHoldJson = tuples && columns.some(({ type }) => type.family === 'json');
  let hasNull = false;
  for (const item of listItems(input, list.subjects.join(', '))) {
    if (item === null && hasNull) continue;
    hasNull ||= item === null;
    const apart = !tuples && (oneByOne || item === null || item instanceof Fragment);
    if (apart) others.push(compare(negated ? '<>' : '=', operand, item));
    else if (tuplesHoldJson) others.push(itemByItem(columns, checkTuple(list, item), negated));
    else values.push(checkListItem(list, item));
  }
  if (values.length > 0) others.unshift(within({ ...list, values }));
  return others.length > 0
    ? logicalNode(negated ? 'and' : 'or', others)
    : { kind: 'constant', type: booleanType, value: negated };
}

export function like(operand: ExpressionNode, input: unknown, ignoreCase: boolean): LikeNode {
  const { type } = operand;
  const subject = subjectOf(operand);
  if (!isTextual(type) && !['unknown', 'enum', 'custom'].includes(type.family)) {
    throw new StatementError(`${subject} is of type ${type.family}, so no pattern applies to it. Cast it to text.`);
  }
  if (!(input instanceof Fragment) && checkText(input, subject).replace(/\\./gs, '').endsWith('\\')) {
    throw new InvalidValueError(`The pattern for ${subject} ends in a lone backslash. Double it.`);
  }
  // PostgreSQL matches no pattern against an enum, and would match the padding of a char.
  const text: ExpressionNode =
    type.details.nativeName || type.details.fixed ? { kind: 'cast', type: textType, operand } : operand;
  return {
    kind: 'like',
    type: booleanType,
    operand: text,
    pattern: operandNode(input, textType, subject, false),
    ignoreCase,
  };
}

/** Makes text match only itself in a `like` pattern. */
export function escapeLike(text: string, subject = 'escapeLike()'): string {
  return checkText(text, subject).replace(/[\\%_]/g, '\\$&');
}
