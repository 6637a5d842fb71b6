import {
  type CastNode,
  type CompileRules,
  type Compiler,
  type ExpressionNode,
  type JsonPathNode,
  type Node,
  selectFrom,
  transform,
} from '@athanor/core';
import { listSql } from './lists.js';
import { exactCollation, type Server } from './server.js';
import { castName, literal, PROPOSED } from './syntax.js';

function cast({ operand, type }: CastNode, c: Compiler): string {
  const sql = c.render(operand);
  const name = castName(type);
  const fractional = operand.type.family === 'double' || operand.type.family === 'decimal';
  if (name) return `cast(${name === 'signed' && fractional ? `truncate(${sql}, 0)` : sql} as ${name})`;
  // A recursive query's columns are as wide as those of its first part, which is why text is cast to text.
  if (type.family === 'text' && ['text', 'varchar'].includes(operand.type.family))
    return `cast(${sql} as char(1000000))`;
  return type.family === 'uuid' ? `lower(${sql})` : `cast(${sql} as ${type.family === 'blob' ? 'binary' : 'char'})`;
}

function jsonPath({ operand, path, type }: JsonPathNode, c: Compiler, server: Server): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`));
  const json = c.render(operand);
  const upTo = (end: number): string => `json_extract(${json}, ${literal(`$${steps.slice(0, end).join('')}`)})`;
  // Index 0 would take any value for an array of one.
  const guards = path.flatMap((step, i) => (step === 0 ? [`json_type(${upTo(i)}) = 'ARRAY'`] : []));
  const part =
    guards.length > 0 ? `case when ${guards.join(' and ')} then ${upTo(path.length)} end` : upTo(path.length);
  const text = `json_unquote(${part})`;
  const where = (names: string, value: string): string =>
    `case when json_type(${part}) in (${names}) then ${value} end`;
  if (type.family === 'text')
    return where("'STRING'", `convert(${text} using utf8mb4) collate ${exactCollation(server)}`);
  if (type.family === 'double')
    return where("'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'", `cast(${text} as double)`);
  return type.family === 'boolean' ? where("'BOOLEAN'", `char_length(${text}) = 4`) : part;
}

const AGGREGATES: readonly string[] = ['count', 'sum', 'avg', 'min', 'max'];

/** `having` cannot see the columns within a grouped expression. Its value is the same in all of a group's rows. */
function overGroups(having: ExpressionNode, groupBy: readonly ExpressionNode[]): ExpressionNode {
  const grouped = (node: Node): node is ExpressionNode =>
    node.kind !== 'column' && groupBy.includes(node as ExpressionNode);
  return transform(
    having,
    (node) =>
      grouped(node)
        ? { kind: 'call', type: node.type, name: 'min', args: [node], distinct: false, over: undefined }
        : undefined,
    (node) => node.kind !== 'select' && !(node.kind === 'call' && AGGREGATES.includes(node.name)),
  );
}

/** Where the SQL of MySQL and MariaDB is not the standard's, or would give another answer. */
export function rulesFor(server: Server): CompileRules {
  return {
    cast,
    select: (node, _c, next) => next(node.having ? { ...node, having: overGroups(node.having, node.groupBy) } : node),
    jsonPath: (node, c) => jsonPath(node, c, server),
    comparison(node, c, next): string {
      const { left, operator, right } = node;
      if (operator.startsWith('is')) {
        const same = next({ ...node, operator: '<=>' as typeof operator });
        return operator === 'is distinct from' ? `not (${same})` : same;
      }
      // MariaDB's JSON is text, in which the order of keys would count.
      if (left.type.family !== 'json' || server.kind === 'mysql') return next();
      // Each side goes in an array, since json_equals misreads a bare number with an exponent.
      return `json_equals(${[left, right].map((side) => `concat('[', ${c.render(side)}, ']')`).join(', ')}) ${operator} 1`;
    },
    in(node, c, next): string {
      const { operand, source, negated } = node;
      if (source.kind !== 'list')
        return next(source.limit || source.offset ? { ...node, source: selectFrom(source, 'limited') } : node);
      return c.inline ? next() : `${c.operand(operand)} ${negated ? 'not in' : 'in'} (${listSql(operand, source, c)})`;
    },
    arithmetic: (node, c, next) =>
      node.operator === 'div' ? `${c.operand(node.left)} div ${c.operand(node.right)}` : next(),
    call(node, _c, next): string {
      if (node.name === 'now') return 'current_timestamp(3)';
      return next(node.name === 'concatenate' ? { ...node, name: 'concat' } : node);
    },
    ordering(node, c, next): string {
      const sorted = next({ ...node, nulls: undefined });
      if (!node.nulls || (node.nulls === 'first') === (node.direction === 'asc')) return sorted;
      return `${c.operand(node.expression)} is null${node.nulls === 'first' ? ' desc' : ''}, ${sorted}`;
    },
    excluded: ({ column }, c) =>
      server.kind === 'mariadb'
        ? `values(${c.render(column.node)})`
        : `${c.identifier(PROPOSED)}.${c.identifier(column.name)}`,
  };
}
