import type {
  CastNode,
  ColumnType,
  CompileRules,
  Compiler,
  ExpressionNode,
  InNode,
  ListExpansion,
  ListNode,
  Node,
  RawNode,
} from '@athanor/core';
import { formatArray } from './arrays.js';
import { dateRules } from './dates.js';
import { allDigits, castName, literal } from './syntax.js';

const packers: ((items: unknown[][]) => string)[] = [];

/** Always the same function for a position, so that a list that is written twice is bound once. */
function packColumn(i: number): (items: unknown[][]) => string {
  packers[i] ??= (items) => formatArray(items.map((item) => item[i]));
  return packers[i];
}

/** Types an array parameter for `unnest`. Text may be mapped onto any type, so it takes that of the real column. */
export function typedArray(marker: string, type: ColumnType, node: ExpressionNode, c: Compiler): string {
  const name = castName(type, c);
  const column = node.kind === 'column' ? node.column : undefined;
  if (!column || (name && !['text', 'uuid', 'jsonb'].includes(name))) return `${marker}::${name ?? 'text'}[]`;
  return `coalesce(${marker}, array(select ${c.identifier(column.name)} from ${c.qualified(c.locate(column.table))} where false))`;
}

/** A number too large for a 32-bit column must match nothing, and not fail. */
const integerArray: ListExpansion = (items, bind) =>
  bind(formatArray(items)) + (items.every((item) => ((item as number) | 0) === item) ? '' : '::int8[]');

function inList({ operand, negated }: InNode, list: ListNode, c: Compiler): string {
  if (list.types.some(({ family }) => family === 'array'))
    c.refuse('a list of arrays in a placeholder or a tuple', 'Use or().');
  if (operand.kind === 'tuple') {
    const arrays = list.types.map((type, i) =>
      typedArray(c.bindList(list, packColumn(i), [type]), type, operand.items[i] as ExpressionNode, c),
    );
    return `${c.operand(operand)} ${negated ? 'not in' : 'in'} (select * from unnest(${arrays.join(', ')}))`;
  }
  // Left untyped, the array takes the operand's own type, which lets the server hash it.
  const array = operand.type.family === 'integer' ? c.expandList(list, integerArray) : c.bindList(list, formatArray);
  return `${c.operand(operand)} ${negated ? '<> all' : '= any'}(${array})`;
}

function cast({ operand, type }: CastNode, c: Compiler, next: () => string): string {
  const from = operand.type.family;
  if (from === 'timestamp') return `cast(${c.operand(operand)} at time zone 'UTC' as date)`;
  if (from === 'double' && type.family === 'decimal' && !c.inline)
    return `cast(${allDigits(operand, c)} as ${c.dialect.ddl(c).typeName(type)})`;
  if ((type.family !== 'integer' && type.family !== 'bigint') || from === 'boolean') return next();
  return `cast(${from === 'double' || from === 'decimal' ? `trunc(${c.render(operand)})` : c.render(operand)} as int8)`;
}

/** A parameter that is only tested for null has nothing to take a type from. */
function typeNullTests(node: RawNode): RawNode {
  const parts = node.parts.flatMap((part, i): (string | Node)[] => {
    if (typeof part === 'string') return [part];
    if (part.kind === 'raw') return [typeNullTests(part)];
    const after = node.parts[i + 1];
    const tested = part.kind === 'param' && typeof after === 'string' && /^\s*is\s+(not\s+)?null\b/i.test(after);
    return tested ? [part, '::text'] : [part];
  });
  return { ...node, parts };
}

const isText = ({ family }: ColumnType): boolean => family === 'text' || family === 'varchar';

const JSON_TYPES: Readonly<Record<string, readonly [string, string]>> = {
  text: ['string', ''],
  double: ['number', '::float8'],
  boolean: ['boolean', '::boolean'],
};

/** Where PostgreSQL's SQL is not the standard's, or would give another answer. */
export const rules: CompileRules = {
  ...dateRules,
  in: (node, c, next) => (node.source.kind === 'list' && !c.inline ? inList(node, node.source, c) : next()),
  like: ({ operand, pattern, ignoreCase }, c) =>
    `${c.operand(operand)} ${ignoreCase ? 'ilike' : 'like'} ${c.operand(pattern)}`,
  cast,
  comparison(node, c, next): string {
    const { left, operator, right } = node;
    // Only jsonb has an equality.
    if (left.type.details.binary === false || right.type.details.binary === false)
      return `${c.operand(left)}::jsonb ${operator} ${c.operand(right)}::jsonb`;
    // An enum's own type compares with nothing else, and a char would have the other side's trailing spaces ignored.
    const [a, b] = [left.type, right.type];
    const padsOther = isText(a) && isText(b) && a.details.fixed !== b.details.fixed;
    const mixed = a.details.nativeName !== b.details.nativeName || padsOther;
    return mixed ? `${c.operand(left)}::text ${operator} ${c.operand(right)}::text` : next();
  },
  list: (node, c, next) =>
    node.column ? typedArray(c.bindList(node, formatArray), node.column.type, node.column, c) : next(),
  raw(node, c, next): string {
    const typed = typeNullTests(node);
    if (c.root === node) c.root = typed;
    return next(typed);
  },
  arithmetic(node, c, next): string {
    const { left, operator, right, type } = node;
    // Two 32-bit columns would overflow here, and not on the other databases.
    const narrow =
      type.family === 'integer' &&
      left.kind !== 'param' &&
      right.kind !== 'param' &&
      operator !== 'div' &&
      operator !== '%';
    return narrow ? `${c.operand(left)}::int8 ${operator} ${c.operand(right)}` : next();
  },
  call(node, c, next): string {
    const { name, type, args } = node;
    if (name === 'now') return c.inline ? 'statement_timestamp()' : 'statement_timestamp()::timestamptz(3)';
    if (name !== 'min' && name !== 'max') return next();
    if (type.family === 'boolean') return next({ ...node, name: name === 'min' ? 'bool_and' : 'bool_or' });
    if (type.family !== 'uuid' && type.family !== 'blob') return next();
    // These have no min or max of their own, and their text sorts as they do.
    const asText: RawNode = { kind: 'raw', type, parts: [args[0] as ExpressionNode, '::text collate "C"'] };
    return `${next({ ...node, args: [asText] })}::${type.family === 'uuid' ? 'uuid' : 'bytea'}`;
  },
  ordering(node, _c, next): string {
    const { direction, nulls } = node;
    return next({ ...node, nulls: nulls ?? (direction === 'asc' ? 'first' : 'last') });
  },
  jsonPath({ operand, path, type }, c): string {
    const json = `${c.operand(operand)}::jsonb`;
    const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`));
    // The arrow would take a scalar for an array of one.
    const part = path.includes(0)
      ? `jsonb_path_query_first(${json}, ${literal(`strict $${steps.join('')}`)}, '{}', true)`
      : [json, ...path.map(literal)].join(' -> ');
    const [name, conversion] = JSON_TYPES[type.family] ?? [];
    return name ? `case when jsonb_typeof(${part}) = '${name}' then (${part} #>> '{}')${conversion} end` : part;
  },
};
