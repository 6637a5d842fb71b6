import {
  type CallNode,
  type CastNode,
  type ComparisonNode,
  type ComparisonOperator,
  type CompileRules,
  type Compiler,
  Expression,
  type ExpressionNode,
  type JsonPathNode,
  type LogicalNode,
  type Node,
  sql as raw,
  selectFrom,
  storedType,
  type TableNode,
} from '@athanor/core';
import { contains } from '@athanor/core/internal';
import { dateRules } from './dates.js';
import { clockFor } from './ddl.js';
import { overGroups, sortedOutside } from './groups.js';
import { packRows } from './list-update.js';
import { inList } from './lists.js';
import { extremeOf, placeOf, sortKeyOf } from './member-order.js';
import { exactCollation, type Server } from './server.js';
import { castName, castSql, literal, PROPOSED } from './syntax.js';
import { updateFromSources } from './update-from.js';

function cast({ operand, type }: CastNode, c: Compiler): string {
  const sql = c.render(operand);
  const name = castName(type);
  const fractional = operand.type.family === 'double' || operand.type.family === 'decimal';
  if (name) return castSql(name === 'signed' && fractional ? `truncate(${sql}, 0)` : sql, name);
  // A recursive query's columns are as wide as those of its first part, which is why text is cast to text.
  if (type.family === 'text' && ['text', 'varchar'].includes(operand.type.family))
    return `cast(${sql} as char(1000000))`;
  // A computed time has six places, which the other databases print only as far as they count.
  if (operand.type.family === 'time')
    return `trim(trailing '.' from trim(trailing '0' from concat(cast(${sql} as time(6)))))`;
  if (type.family === 'uuid') return `lower(${sql})`;
  if (type.family === 'blob') return `cast(${sql} as binary)`;
  // Unlike a cast's, the collation of this gives way to that of a column beside it.
  return operand.type.family === 'unknown' ? `cast(${sql} as char)` : `concat(${sql})`;
}

function jsonPath({ operand, path, type }: JsonPathNode, c: Compiler, server: Server): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`));
  const json = c.render(operand);
  const upTo = (end: number): string => `json_extract(${json}, ${literal(`$${steps.slice(0, end).join('')}`)})`;
  const exact = (text: string): string => `convert(${text} using utf8mb4) collate ${exactCollation(server)}`;
  // The collation of json_type() would clash with the connection's.
  const typeOf = (value: string): string => exact(`json_type(${value})`);
  // Index 0 would take any value for an array of one.
  const guards = path.flatMap((step, i) => (step === 0 ? [`${typeOf(upTo(i))} = 'ARRAY'`] : []));
  const part =
    guards.length > 0 ? `case when ${guards.join(' and ')} then ${upTo(path.length)} end` : upTo(path.length);
  const text = `json_unquote(${part})`;
  const where = (names: string, value: string): string => `case when ${typeOf(part)} in (${names}) then ${value} end`;
  if (type.family === 'text') return where("'STRING'", exact(text));
  if (type.family === 'double')
    return where("'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'", `cast(${text} as double)`);
  return type.family === 'boolean' ? where("'BOOLEAN'", `char_length(${text}) = 4`) : part;
}

/** Tuples compared item by item. As a whole, an index would not serve them, and MariaDB takes the result for never null. */
function itemByItem(
  node: ComparisonNode,
  lefts: readonly ExpressionNode[],
  rights: readonly ExpressionNode[],
): ExpressionNode {
  const { operator, type } = node;
  const at = (i: number, by: ComparisonOperator): ComparisonNode => ({
    ...node,
    operator: by,
    left: lefts[i]!,
    right: rights[i]!,
  });
  const joined = (by: 'and' | 'or', operands: ExpressionNode[]): LogicalNode => ({
    kind: 'logical',
    type,
    operator: by,
    operands,
  });
  if (operator === '=' || operator === '<>')
    return joined(
      operator === '=' ? 'and' : 'or',
      lefts.map((_, i) => at(i, operator)),
    );
  const strict = operator.startsWith('<') ? '<' : '>';
  const from = (i: number): ExpressionNode =>
    i === lefts.length - 1 ? at(i, operator) : joined('or', [at(i, strict), joined('and', [at(i, '='), from(i + 1)])]);
  return from(0);
}

/** Within an aggregate or a window function, MySQL takes a parameter that nothing else types for a number. */
function withTextArgument(node: CallNode): CallNode {
  const [value, ...rest] = node.args;
  const isOverRows = node.over !== undefined || ['min', 'max', 'count'].includes(node.name);
  const isText = value && ['text', 'varchar', 'enum', 'uuid'].includes(storedType(value.type).family);
  const hasParameter = (part: Node): boolean => part.kind === 'param' || part.kind === 'placeholder';
  if (!isOverRows || !isText || !contains(value, hasParameter)) return node;
  return {
    ...node,
    args: [
      { ...node, type: value.type, name: 'concatenate', args: [value], distinct: false, over: undefined },
      ...rest,
    ],
  };
}

/** MySQL miscounts the distinct values of what it takes for a constant, as it may an expression over a column that is never null. */
function neverConstant(node: ExpressionNode): ExpressionNode {
  if (node.kind === 'column') return node;
  return { ...raw`if(rand() >= 0, ${new Expression(node)}, null)`.node, type: node.type };
}

/** MySQL splits a window's partitions wrongly by JSON, which it sorts by length alone, and in 9.6 by a time. Their text is exact. */
function partitionKeyOf(key: ExpressionNode): ExpressionNode {
  if (key.type.family === 'json') return raw`sha2(cast(${new Expression(key)} as char), 256)`.node;
  return storedType(key.type).family === 'time' ? raw`concat(cast(${new Expression(key)} as time(6)))`.node : key;
}

function withExactPartitions(node: CallNode): CallNode {
  return node.over ? { ...node, over: { ...node.over, partitionBy: node.over.partitionBy.map(partitionKeyOf) } } : node;
}

const isConstant = (node: Node): boolean => !contains(node, ({ kind }) => kind === 'column' || kind === 'raw');

/** Whether a subquery reads the table that its statement writes, which the server allows only through a derived table. */
function readsOwnTarget({ table }: TableNode, c: Compiler, server: Server): boolean {
  const { root } = c;
  if (root?.kind !== 'insert' && root?.kind !== 'update' && root?.kind !== 'delete') return false;
  const refused = root.kind === 'insert' ? root.rows !== undefined : server.kind === 'mysql';
  return refused && c.locate(table).name.toLowerCase() === c.locate(root.target.table).name.toLowerCase();
}

/** Where the SQL of MySQL and MariaDB is not the standard's, or would give another answer. */
export function rulesFor(server: Server): CompileRules {
  return {
    ...dateRules,
    update: (node, c, next) => (node.sources || node.from ? updateFromSources(node, c) : next()),
    list: (node, c, next) => (node.column ? c.bindList(node, packRows(node)) : next()),
    cast,
    select: (node, _c, next) => next(overGroups(server.kind === 'mysql' ? sortedOutside(node) : node)),
    table(node, c, next): string {
      if (!readsOwnTarget(node, c, server)) return next();
      const source = `(select * from ${c.qualified(c.locate(node.table))})`;
      return `${source} as ${node.alias === undefined ? c.identifier(node.table.name) : c.alias(node.alias)}`;
    },
    jsonPath: (node, c) => jsonPath(node, c, server),
    comparison(node, c, next): string {
      const { left, operator, right } = node;
      if (operator.startsWith('is')) {
        const same = next({ ...node, operator: '<=>' as typeof operator });
        return operator === 'is distinct from' ? `not (${same})` : same;
      }
      if (left.kind === 'tuple' && right.kind === 'tuple') return c.operand(itemByItem(node, left.items, right.items));
      const ordered = /^[<>]=?$/.test(operator) && [left, right].find(({ type }) => type.details.inline)?.type;
      if (ordered) return next({ ...node, left: placeOf(left, ordered), right: placeOf(right, ordered) });
      // MariaDB's JSON is text, in which the order of keys would count.
      if (left.type.family !== 'json' || server.kind === 'mysql') return next();
      // Each side goes in an array, since json_equals misreads a bare number with an exponent.
      return `json_equals(${[left, right].map((side) => `concat('[', ${c.render(side)}, ']')`).join(', ')}) ${operator} 1`;
    },
    in(node, c, next): string {
      const { source } = node;
      if (source.kind !== 'list')
        return next(source.limit || source.offset ? { ...node, source: selectFrom(source, 'limited') } : node);
      return c.inline ? next() : inList(node, source, c, server);
    },
    arithmetic: (node, c, next) =>
      node.operator === 'div' ? `${c.operand(node.left)} div ${c.operand(node.right)}` : next(),
    call(given, _c, next): string {
      const node = server.kind === 'mysql' ? withExactPartitions(withTextArgument(given)) : given;
      if (node.distinct && server.kind === 'mysql') {
        const isExtreme = node.name === 'min' || node.name === 'max';
        if (!isExtreme) return next({ ...node, args: node.args.map(neverConstant) });
        if (isConstant(node)) return next({ ...node, distinct: false });
      }
      if (node.name === 'now') return clockFor(node.type);
      return extremeOf(node, next) ?? next(node.name === 'concatenate' ? { ...node, name: 'concat' } : node);
    },
    ordering(node, c, next): string {
      const sorted = next({ ...node, expression: sortKeyOf(node.expression), nulls: undefined });
      const isNatural = !node.nulls || (node.nulls === 'first') === (node.direction === 'asc');
      if (isNatural || c.neverNull(node.expression)) return sorted;
      return `${c.operand(node.expression)} is null${node.nulls === 'first' ? ' desc' : ''}, ${sorted}`;
    },
    excluded: ({ column }, c) =>
      server.kind === 'mariadb'
        ? `values(${c.render(column.node)})`
        : `${c.identifier(PROPOSED)}.${c.identifier(column.name)}`,
  };
}
