import type { CompileRules, Compiler } from '../dialect/compiler.js';
import type { ScopeEntry } from '../dialect/scope.js';
import { StatementError } from '../errors.js';
import { emptySelect, isPaged, outputNames, projectionOf, qualifierOf } from '../model/build.js';
import { findClash } from '../model/names.js';
import type {
  ColumnNode,
  CompoundNode,
  ConstantNode,
  CteNode,
  ExpressionNode,
  ParamNode,
  Projection,
  QueryNode,
  SelectNode,
  SourceNode,
} from '../model/nodes.js';
import { columnsFilledBy } from '../model/nullability.js';
import { walk } from '../model/traverse.js';
import { firstOfEachGroup, isSortedBy } from './distinct-on.js';

/** A query read through a subquery, which any database can sort, page, combine or search. */
export function selectFrom(query: QueryNode, alias: string): SelectNode {
  const projection = projectionOf(query);
  const columns = outputNames(projection).map(
    (name, i): ColumnNode => ({
      kind: 'column',
      type: projection.columns[i]!.type,
      qualifier: alias,
      name,
      column: undefined,
    }),
  );
  return { ...emptySelect, projection: { keys: projection.keys, columns }, from: { kind: 'derived', query, alias } };
}

function selectList(projection: Projection, named: boolean, c: Compiler): string {
  if (!named) return c.list(projection.columns);
  const names = outputNames(projection);
  const clash = findClash(names);
  if (clash) throw new StatementError(`A subquery selects '${clash}' twice, in different case. Rename one.`);
  return projection.columns.map((column, i) => `${c.render(column)} as ${c.alias(names[i] as string)}`).join(', ');
}

/** Writes the `with` clause of the CTEs that a query uses and no enclosing query defines, then the query. */
function withCtes(query: QueryNode, c: Compiler, body: () => string): string {
  const { ctes } = c.scope;
  const found: CteNode[] = [];
  const collect = (root: QueryNode): void =>
    walk(root, (node) => {
      if (node.kind !== 'cte' || !node.query) return true;
      const name = node.name.toLowerCase();
      const known = ctes.get(name);
      if (known && known !== node.query)
        throw new StatementError(`Two different CTEs are named "${node.name}". Rename one.`);
      if (known) return false;
      ctes.set(name, node.query);
      collect(node.query);
      found.push(node);
      return false;
    });
  collect(query);
  if (found.length === 0) return body();
  const definitions = found.map(({ name, query: inner }) => `${c.alias(name)} as (${c.render(inner as QueryNode)})`);
  const sql = `with ${found.some(({ recursive }) => recursive) ? 'recursive ' : ''}${definitions.join(', ')} ${body()}`;
  for (const { name } of found) ctes.delete(name.toLowerCase());
  return sql;
}

function tail({ orderBy, limit, offset }: QueryNode, c: Compiler): string {
  const { rowCount, unlimited } = c.dialect.syntax;
  const count = (node: ExpressionNode): string =>
    rowCount && node.kind !== 'constant' ? rowCount(node as ParamNode, c) : c.render(node);
  const limitSql = limit ? count(limit) : offset && unlimited;
  return `${orderBy.length > 0 ? ` order by ${c.list(orderBy)}` : ''}${limitSql ? ` limit ${limitSql}` : ''}${offset ? ` offset ${count(offset)}` : ''}`;
}

/** A source as its columns see it. */
export function entryOf(source: SourceNode, c: Compiler): ScopeEntry {
  const name = qualifierOf(source);
  const table = source.kind === 'table' ? source.table : undefined;
  return { name, table, sql: table && source.alias === undefined ? c.identifier(name) : c.alias(name), outer: false };
}

function fromClause({ from, joins }: SelectNode, entries: ScopeEntry[], c: Compiler): string {
  if (!from) return '';
  let sql = ` from ${c.render(from)}`;
  entries.push(entryOf(from, c));
  for (const { join, source, on, lateral } of joins) {
    if (join === 'full') c.require('fullJoin', 'full joins', 'Use a union of a left and a right join.');
    if (lateral)
      c.require(
        'lateralJoins',
        'lateral joins',
        'SQLite and MariaDB have none. Use a subquery in the selection, or rowNumber().',
      );
    sql += ` ${join} join ${lateral ? `lateral ${c.scope.within(entries, () => c.render(source))}` : c.render(source)}`;
    if (join === 'right' || join === 'full') for (const entry of entries) entry.outer = true;
    entries.push({ ...entryOf(source, c), outer: join === 'left' || join === 'full' });
    const clash = findClash(entries.map(({ name }) => name));
    if (clash) throw new StatementError(`The select reads "${clash}" twice. Give one of them an alias with .as().`);
    if (on) sql += ` on ${c.scope.within(entries, () => c.render(on))}`;
  }
  return sql;
}

function selectSql(node: SelectNode, c: Compiler): string {
  const { distinctOn } = node;
  if (distinctOn && (node.distinct || node.lock))
    throw new StatementError('A select with distinctOn() can have neither distinct() nor a lock.');
  if (distinctOn && !(c.dialect.capabilities.distinctOn && isSortedBy(node, distinctOn)))
    return c.render(firstOfEachGroup(node, distinctOn));
  const projection = projectionOf(node);
  const entries: ScopeEntry[] = [];
  const from = fromClause(node, entries, c);
  const filled = columnsFilledBy(node.where);
  for (const entry of entries)
    entry.filled = filled.filter(({ qualifier }) => qualifier === entry.name).map(({ name }) => name);
  return c.scope.within(entries, () => {
    // By position, a selected expression is not written again with parameters that MySQL would take for others.
    const grouped = (item: ExpressionNode): string =>
      item.kind !== 'column' && projection.columns.includes(item)
        ? String(projection.columns.indexOf(item) + 1)
        : c.render(item);
    const distinct = distinctOn ? `distinct on (${c.list(distinctOn)}) ` : node.distinct ? 'distinct ' : '';
    let sql = `select ${distinct}${selectList(projection, node !== c.root, c)}${from}`;
    if (node.where) sql += ` where ${c.render(node.where)}`;
    if (node.groupBy.length > 0) sql += ` group by ${node.groupBy.map(grouped).join(', ')}`;
    if (node.having) sql += ` having ${c.render(node.having)}`;
    sql += tail(node, c);
    return node.lock ? sql + (c.dialect.syntax.lock?.(node.lock, entries) ?? '') : sql;
  });
}

function compoundSql(node: CompoundNode, c: Compiler): string {
  // A set operation can sort only by bare positions, which some emulations cannot work with.
  if (node.orderBy.some(({ nulls, expression }) => nulls || expression.type.family === 'decimal')) {
    const outer = selectFrom({ ...node, orderBy: [], limit: undefined, offset: undefined }, 'combined');
    const { columns } = projectionOf(outer);
    const orderBy = node.orderBy.map((term) => ({
      ...term,
      expression: columns[Number((term.expression as ConstantNode).value) - 1]!,
    }));
    return c.render({ ...outer, orderBy, limit: node.limit, offset: node.offset });
  }
  const parts = node.queries.map((query) => {
    if (query.kind === 'select' && query.lock)
      throw new StatementError(`The parts of ${node.operator} cannot lock rows.`);
    return c.render(query.kind === 'compound' || isPaged(query) ? selectFrom(query, 'part') : query);
  });
  return parts.join(` ${node.operator} `) + tail(node, c);
}

/** Standard SQL for queries and their sources. */
export const queryRules = {
  select: (node, c) => withCtes(node, c, () => selectSql(node, c)),
  compound: (node, c) => withCtes(node, c, () => compoundSql(node, c)),
  table({ table, alias }, c): string {
    const place = c.locate(table);
    if (place.schema === undefined && c.scope.ctes.has(place.name.toLowerCase())) {
      throw new StatementError(`A CTE named "${place.name}" hides the table of that name. Rename the CTE.`);
    }
    if (alias !== undefined) return `${c.qualified(place)} as ${c.alias(alias)}`;
    return place.name === table.name ? c.qualified(place) : `${c.qualified(place)} as ${c.identifier(table.name)}`;
  },
  derived: ({ query, alias }, c) => `(${c.render(query)}) as ${c.alias(alias)}`,
  cte(node, c): string {
    const { name, alias, query } = node;
    if (c.scope.ctes.has(name.toLowerCase()))
      return alias === name ? c.alias(name) : `${c.alias(name)} as ${c.alias(alias)}`;
    // Only raw SQL can use a CTE outside of any query.
    if (query) return `(${c.render({ ...selectFrom(query, alias), from: node })}) as ${c.alias(alias)}`;
    throw new StatementError(
      `The CTE "${name}" is used outside of its own definition. Use what recursiveCte() returns.`,
    );
  },
} satisfies CompileRules;
