import type { CompileRules, Compiler, ListExpansion } from '../dialect/compiler.js';
import type { ScopeEntry } from '../dialect/scope.js';
import { StatementError } from '../errors.js';
import { qualifierOf } from '../model/build.js';
import type { ExpressionNode, Node, ParamNode, PlaceholderNode, RawNode, WindowDefinition } from '../model/nodes.js';
import { isNumeric } from '../types/numbers.js';

/** Renders one side of a comparison, given the other. */
function side(node: ExpressionNode, other: ExpressionNode, c: Compiler): string {
  if (node.kind === 'tuple' && other.kind === 'tuple') {
    return `(${node.items.map((item, i) => side(item, other.items[i] as ExpressionNode, c)).join(', ')})`;
  }
  const otherNumber = isNumeric(node.type) && node.type.family !== other.type.family;
  return other.kind === 'column' && other.type.family !== 'unknown' && !otherNumber
    ? c.besideColumn(node)
    : c.operand(node);
}

/** Halves a long chain, since parsers count each `or` as a level and SQLite stops at 1,000. */
function chain(operands: readonly string[], operator: string): string {
  if (operands.length <= 40) return operands.join(` ${operator} `);
  const half = operands.length >> 1;
  return `(${chain(operands.slice(0, half), operator)}) ${operator} (${chain(operands.slice(half), operator)})`;
}

function bound(offset: number | null, unbounded: string): string {
  if (offset === null) return `unbounded ${unbounded}`;
  return offset === 0 ? 'current row' : `${Math.abs(offset)} ${offset < 0 ? 'preceding' : 'following'}`;
}

function windowSql({ partitionBy, orderBy, rows }: WindowDefinition, c: Compiler): string {
  const clauses = [
    partitionBy.length > 0 && `partition by ${c.list(partitionBy)}`,
    orderBy.length > 0 && `order by ${c.list(orderBy)}`,
    rows && `rows between ${bound(rows[0], 'preceding')} and ${bound(rows[1], 'following')}`,
  ];
  return ` over (${clauses.filter(Boolean).join(' ')})`;
}

function valueSql(node: ParamNode | PlaceholderNode, c: Compiler): string {
  if (node.kind === 'param' || node.type.family !== 'unknown') return c.value(node, false);
  throw new StatementError(
    `Nothing gives the placeholder '${node.name}' a type. Name one, as in placeholder('${node.name}', integer()).`,
  );
}

/** The sources that a raw fragment names, which its own columns may then be read from. */
function sourcesIn(node: Node, c: Compiler): ScopeEntry[] {
  if (node.kind === 'raw') return node.parts.flatMap((part) => (typeof part === 'string' ? [] : sourcesIn(part, c)));
  if (node.kind !== 'table' && node.kind !== 'derived' && node.kind !== 'cte') return [];
  const table = node.kind === 'table' ? node.table : undefined;
  const sql = table && node.alias === undefined ? c.identifier(c.locate(table).name) : c.alias(qualifierOf(node));
  return [{ name: qualifierOf(node), table, sql, outer: true }];
}

function rawSql(node: RawNode, c: Compiler): string {
  const part = (item: string | Node): string => {
    if (typeof item === 'string') return item;
    if (item.kind === 'table' && item.alias === undefined) return c.qualified(c.locate(item.table));
    if (item.kind === 'raw') return text(item);
    // A write cannot stand in parentheses after `explain`, and a source or an ordering never can.
    const bare = ['list', 'ordering', 'derived', 'cte', 'insert', 'update', 'delete'].includes(item.kind);
    return bare ? c.render(item) : c.operand(item);
  };
  const text = (raw: RawNode): string => {
    if (raw.only && raw.only.dialect !== c.dialect.name) c.refuse(raw.only.feature, `Only ${raw.only.dialect} has it.`);
    const sql = raw.parts.map(part).join('');
    // A line comment at the end of a fragment would swallow the rest of the statement, its where included.
    return raw !== c.root && raw.parts.some((item) => typeof item === 'string' && /(?:--|#)[^\n]*$/.test(item))
      ? `${sql}\n`
      : sql;
  };
  return c.scope.within(sourcesIn(node, c), () => text(node));
}

const parameterForEach: ListExpansion = (items, bind) =>
  items
    .map((item) => (Array.isArray(item) ? `(${item.map((value) => bind(value)).join(', ')})` : bind(item)))
    .join(', ');

function expansion(width: number): ListExpansion {
  const none = `select ${Array(width).fill('null').join(', ')} where 1 = 0`;
  return (items, bind) => (items.length === 0 ? none : parameterForEach(items, bind));
}

const TIGHTER_THAN_AND: ReadonlySet<string> = new Set([
  'comparison',
  'isNull',
  'in',
  'like',
  'not',
  'exists',
  'constant',
]);

/** Standard SQL for expressions. JSON paths and dates have none that the databases share. */
export const expressionRules = {
  column(node, c): string {
    const name = node.column ? c.identifier(node.name) : c.alias(node.name);
    if (c.inline) return name;
    const source = c.scope.resolve(node)?.sql;
    const table = node.column?.table;
    return `${source ?? (table?.name === node.qualifier ? c.identifier(c.locate(table).name) : c.alias(node.qualifier))}.${name}`;
  },
  param: valueSql,
  placeholder: valueSql,
  // A bare true or false would be taken for a column's position in an order by.
  constant: ({ value }) =>
    typeof value === 'boolean' ? `1 = ${Number(value)}` : value === null ? 'null' : String(Number(value)),
  comparison: ({ left, operator, right }, c) => `${side(left, right, c)} ${operator} ${side(right, left, c)}`,
  logical({ operator, operands }, c): string {
    if (operands.length === 0) return operator === 'and' ? '1 = 1' : '1 = 0';
    return chain(
      operands.map((node) => (TIGHTER_THAN_AND.has(node.kind) ? c.render(node) : c.operand(node))),
      operator,
    );
  },
  not: ({ operand }, c) => `not ${c.operand(operand)}`,
  isNull: ({ operand, negated }, c) => `${c.operand(operand)} is ${negated ? 'not ' : ''}null`,
  in: ({ operand, source, negated }, c) => `${c.operand(operand)} ${negated ? 'not in' : 'in'} (${c.render(source)})`,
  list: (node, c) => c.expandList(node, expansion(node.types.length)),
  like: ({ operand, pattern, ignoreCase }, c) =>
    ignoreCase
      ? `lower(${c.render(operand)}) like lower(${c.render(pattern)})`
      : `${c.operand(operand)} like ${c.operand(pattern)}`,
  arithmetic: ({ left, operator, right }, c) =>
    `${c.operand(left)} ${operator === 'div' ? '/' : operator} ${c.operand(right)}`,
  call({ name, args, distinct, over }, c): string {
    if (name === 'concatenate') return `(${args.map((arg) => c.operand(arg)).join(' || ')})`;
    if (name === 'now') return 'current_timestamp';
    const list = name === 'count' && args.length === 0 ? '*' : c.list(args);
    return `${name}(${distinct ? 'distinct ' : ''}${list})${over ? windowSql(over, c) : ''}`;
  },
  case({ branches, otherwise }, c): string {
    const whens = branches.map(({ when, result }) => `when ${c.render(when)} then ${c.render(result)}`);
    return `case ${whens.join(' ')}${otherwise ? ` else ${c.render(otherwise)}` : ''} end`;
  },
  cast: ({ operand, type }, c) => `cast(${c.render(operand)} as ${c.dialect.ddl(c).typeName(type)})`,
  tuple: ({ items }, c) => `(${c.list(items)})`,
  subquery: ({ query }, c) => `(${c.render(query)})`,
  exists: ({ query }, c) => `exists (${c.render(query)})`,
  excluded: ({ column }, c) => `excluded.${c.identifier(column.name)}`,
  raw: rawSql,
  identifier: ({ names }, c) => names.map((name) => c.identifier(name)).join('.'),
  ordering: ({ expression, direction, nulls }, c) =>
    `${c.operand(expression)}${direction === 'desc' ? ' desc' : ''}${nulls && !c.neverNull(expression) ? ` nulls ${nulls}` : ''}`,
} satisfies CompileRules;
