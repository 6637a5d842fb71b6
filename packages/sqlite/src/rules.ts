import {
  type Assignment,
  type CallNode,
  type CastNode,
  type ColumnNode,
  type ColumnType,
  type ComparisonNode,
  type CompileRules,
  type Compiler,
  DatabaseError,
  type ExpressionNode,
  type InNode,
  type InsertNode,
  type LikeNode,
  type ListNode,
  projectionOf,
  type RawNode,
  selectFrom,
  sql,
  storedType,
} from '@athanor/core';
import { contains } from '@athanor/core/internal';
import { isDouble, isWideDecimal } from './codecs.js';
import { dateRules, epochOf, storedInstant } from './dates.js';
import {
  compareDecimals,
  decimalArithmetic,
  decimalCall,
  fitted,
  inlineNumber,
  scaleOf,
  sortKey,
  storedAlike,
} from './decimal-rules.js';
import { globOf, lowerCase } from './functions.js';
import { clockFor } from './instants.js';
import { asRead, asSpelt } from './spellings.js';
import { hasSeveralStatements } from './statement-text.js';

/** The form in which an instant or a UUID is seen. A mixed one is read in the usual form. */
function formOf({ details: { storage, letters } }: ColumnType): string | undefined {
  return [storage, letters].find((form) => form !== undefined && form !== 'mixed');
}

const storedOtherwise = (a: ColumnType, b: ColumnType): boolean => a.family === b.family && formOf(a) !== formOf(b);

function comparison(node: ComparisonNode, c: Compiler, next: () => string): string {
  const { left, operator, right } = node;
  if (left.kind === 'tuple' && right.kind === 'tuple') {
    const sides = [left, right].map(({ items }) =>
      items.map((item, i) => comparable(item, left.items[i]!.type, right.items[i]!.type, c)),
    );
    return sides.map((items) => `(${items.join(', ')})`).join(` ${operator} `);
  }
  if (isWideDecimal(left.type) || isWideDecimal(right.type)) return compareDecimals(node, c) ?? next();
  if (left.type.family !== 'json' && !storedOtherwise(left.type, right.type)) return next();
  return [left, right].map((side) => comparable(side, left.type, right.type, c)).join(` ${operator} `);
}

/** One side of a comparison of values of types `a` and `b`, in a form that SQLite compares rightly. */
function comparable(node: ExpressionNode, a: ColumnType, b: ColumnType, c: Compiler): string {
  if (isWideDecimal(a) || isWideDecimal(b)) return c.inline ? inlineNumber(node, c) : sortKey(node, c);
  if (a.family === 'json') return `${c.inline ? 'json' : 'athanor_json_key'}(${c.render(node)})`;
  if (!storedOtherwise(a, b)) return c.operand(node);
  return a.family === 'uuid' ? `lower(${c.render(node)})` : epochOf(node, c);
}

function membership(node: InNode, c: Compiler, next: () => string): string {
  const { operand, source, negated } = node;
  if (source.kind === 'list') return next();
  const mine = operand.kind === 'tuple' ? operand.items : [operand];
  const listed = selectFrom(source, 'listed');
  const theirs = projectionOf(listed).columns;
  if (mine.every(({ type }, i) => storedAlike(type, theirs[i]!.type) && !storedOtherwise(type, theirs[i]!.type)))
    return next();
  const keys = (nodes: readonly ExpressionNode[]): string =>
    nodes.map((item, i) => comparable(item, mine[i]!.type, theirs[i]!.type, c)).join(', ');
  const from = c.render(listed.from!);
  const selected = c.scope.within([{ name: 'listed', table: undefined, sql: c.alias('listed'), outer: false }], () =>
    keys(theirs),
  );
  return `(${keys(mine)}) ${negated ? 'not in' : 'in'} (select ${selected} from ${from})`;
}

/** How a value travels in the JSON of a list, and the SQL that brings it back. */
function carrier(type: ColumnType): { write(value: never): string; read(sql: string): string } {
  const { family } = storedType(type);
  if (family === 'blob')
    return { write: (bytes: Uint8Array) => `"${Buffer.from(bytes).toString('hex')}"`, read: (sql) => `unhex(${sql})` };
  if (family === 'decimal' && !isWideDecimal(type)) {
    // Both numbers are exact, so their quotient is the very double that the decimal is stored as.
    const unit = 10 ** scaleOf(type);
    return { write: (value: number) => String(Math.round(value * unit)), read: (sql) => `${sql} / ${unit}.0` };
  }
  if (isDouble(type)) return { write: (value: number) => `"${value}"`, read: (sql) => `athanor_double(${sql})` };
  return { write: family === 'bigint' ? String : JSON.stringify, read: (sql) => sql };
}

function packer(types: readonly ColumnType[], tuples: boolean): (items: never[]) => string {
  const writers = types.map((type) => carrier(type).write);
  const [write] = writers as [(value: never) => string];
  if (tuples) return (items) => `[${items.map((item: never[]) => `[${item.map((value, i) => writers[i]!(value))}]`)}]`;
  return write === JSON.stringify
    ? (items) => JSON.stringify(items)
    : (items) => `[${items.map((item) => write(item))}]`;
}

function list(node: ListNode, c: Compiler, next: () => string): string {
  if (c.inline) return next();
  // As an expression, unlike as a column, an item takes the affinity of what it is compared with, as a parameter does.
  const columns = node.types.map((type, i) => carrier(type).read(node.tuples ? `value ->> ${i}` : '+value'));
  return `select ${columns.join(', ')} from json_each(${c.bindList(node, packer(node.types, node.tuples))})`;
}

const lowerGlobOf = (pattern: string): string => globOf(lowerCase(pattern));

function like({ operand, pattern, ignoreCase }: LikeNode, c: Compiler): string {
  const lowered = (node: ExpressionNode): string =>
    ignoreCase ? `${c.inline ? 'lower' : 'athanor_lower'}(${c.render(node)})` : c.operand(node);
  if (pattern.kind === 'param' || pattern.kind === 'placeholder')
    return `${lowered(operand)} glob ${c.bind(pattern, ignoreCase ? lowerGlobOf : globOf)}`;
  if (c.inline) c.refuse('a pattern that is not a value, in a schema', 'Write it with the sql tag.');
  return `${lowered(operand)} glob athanor_glob(${lowered(pattern)})`;
}

/** A number that is to become a decimal. A double would be taken for a stored one, which has 15 digits. */
const allDigits = (node: ExpressionNode, c: Compiler): string =>
  node.type.family === 'double' ? `athanor_digits(${c.render(node)})` : c.render(node);

function cast({ operand, type }: CastNode, c: Compiler, next: () => string): string {
  const { family, details } = type;
  if (family === 'decimal')
    return c.inline ? `round(${inlineNumber(operand, c)}, ${details.scale})` : fitted(allDigits(operand, c), type);
  if (family === 'double' && isWideDecimal(operand.type) && !c.inline) return `athanor_double(${c.render(operand)})`;
  if (family === 'text' && operand.type.family === 'decimal') {
    const scale = operand.type.details.scale ?? 0;
    return c.inline
      ? `format('%.${scale}f', ${inlineNumber(operand, c)})`
      : `athanor_decimal(${c.render(operand)}, 1000, ${scale})`;
  }
  if (operand.type.family === 'timestamp') return `date(${epochOf(operand, c)} / 1000.0, 'unixepoch')`;
  if (family === 'uuid') return `${details.letters === 'upper' ? 'upper' : 'lower'}(${c.render(operand)})`;
  if (operand.type.details.letters) return `lower(${c.render(operand)})`;
  // A cast to these names would make a number of the text.
  return ['date', 'time', 'timestamp', 'boolean'].includes(family) ? c.operand(operand) : next();
}

/** Stands for a value, its second argument, as the column that is its first would store it. */
const ASSIGNED = 'as assigned';

/** The rows of a select must be brought to their columns' form, as those of `values` are. */
function withAssignedColumns(node: InsertNode): InsertNode {
  const { query, columns } = node;
  if (!query || query.kind === 'raw') return node;
  if (projectionOf(query).columns.every(({ type }, i) => type.key === columns[i]!.type.key)) return node;
  const outer = selectFrom(query, 'computed');
  const { keys, columns: values } = projectionOf(outer);
  const stored = columns.map(
    ({ node: target, type }, i): CallNode => ({
      kind: 'call',
      type,
      name: ASSIGNED,
      args: [target, values[i]!],
      distinct: false,
      over: undefined,
    }),
  );
  return { ...node, query: { ...outer, projection: { keys, columns: stored } } };
}

const JSON_TYPES: Readonly<Record<string, string>> = {
  text: "'text'",
  double: "'integer', 'real'",
  boolean: "'true', 'false'",
};

/** Where SQLite's SQL is not the standard's, or would give another answer. */
export const rules: CompileRules = {
  ...dateRules,
  // A derived table's column has been read already.
  column: (node, c, next) => (node.column ? asRead(next(), node.type, c) : next()),
  insert(node, c, next): string {
    const spelt = node.query && node.columns.find(({ type }) => type.details.spelling);
    return spelt
      ? c.refuse(`an insert from a select into ${spelt.label}, which has its own storage`, 'Use values().')
      : next(withAssignedColumns(node));
  },
  comparison,
  in: membership,
  list,
  like,
  cast,
  arithmetic(node, c, next): string {
    if (node.type.family === 'decimal') return decimalArithmetic(node, c);
    // A double with no fraction may be held as an integer, and SQLite would then divide as integers.
    return node.operator === '/' && node.left.kind !== 'cast'
      ? `cast(${c.render(node.left)} as real) / ${c.operand(node.right)}`
      : next();
  },
  call(node, c, next): string {
    const { name, type } = node;
    if (name === 'now') return clockFor(type);
    if (name === ASSIGNED) {
      const [{ column }, value] = node.args as [ColumnNode, ExpressionNode];
      return c.dialect.syntax.assigned?.({ column: column!, value }, c) ?? c.render(value);
    }
    if (name === 'char_length') return next({ ...node, name: 'length' });
    if ((name === 'lower' || name === 'upper') && !c.inline) return next({ ...node, name: `athanor_${name}` });
    return (isWideDecimal(type) ? decimalCall(node, c, next) : undefined) ?? next();
  },
  raw(node, c, next): string {
    const text = next();
    if (node !== c.root || !hasSeveralStatements(text)) return text;
    throw new DatabaseError('The SQL holds more than one statement. Execute them one by one.');
  },
  update(node, _c, next): string {
    const { target, set, from, sources } = node;
    const readsTarget = ({ value }: Assignment): boolean =>
      contains(value, (part) => part.kind === 'table' && part.table === target.table);
    // Row by row, a subquery would see the rows before as changed. With a `from`, all values are computed first.
    return next(
      from || sources || !set.some(readsTarget)
        ? node
        : { ...node, from: sql`(select 1) as athanor_once`.node as RawNode },
    );
  },
  ordering(node, _c, next): string {
    const { expression } = node;
    if (!isWideDecimal(expression.type)) return next();
    const key = {
      kind: 'call',
      name: 'athanor_decimal_key',
      type: expression.type,
      args: [expression],
      distinct: false,
      over: undefined,
    } as const;
    return next({ ...node, expression: key });
  },
  jsonPath({ operand, path, type }, c): string {
    const json = c.operand(operand);
    const steps = c.dialect.syntax.literal(
      `$${path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`)).join('')}`,
    );
    if (type.family === 'json') return `${json} -> ${steps}`;
    return `case when json_type(${json}, ${steps}) in (${JSON_TYPES[type.family]}) then ${json} ->> ${steps} end`;
  },
};

/** SQLite stores whatever it is given, so a computed value is brought to its column's form first. */
export function assigned({ column, value }: Assignment, c: Compiler): string | undefined {
  const { spelling, letters } = storedType(column.type).details;
  if (spelling) return asSpelt(c.operand(value), spelling, c);
  if (value.type.key === column.type.key) return undefined;
  const isComputedInstant = value.kind === 'dateAdd' || value.kind === 'dateTrunc';
  if (isComputedInstant && storedOtherwise(column.type, value.type))
    return storedInstant(epochOf(value, c), column.type);
  if (column.type.family === 'uuid' && storedOtherwise(column.type, value.type))
    return `${letters === 'upper' ? 'upper' : 'lower'}(${c.render(value)})`;
  if (storedOtherwise(column.type, value.type))
    c.refuse(`assigning an instant of another storage to ${column.label}`, 'Convert it with the sql tag.');
  if (column.type.family === 'decimal') return fitted(allDigits(value, c), column.type);
  if (column.type.family === 'double' && isWideDecimal(value.type)) return `athanor_double(${c.render(value)})`;
  if (column.type.family !== 'integer' && column.type.family !== 'bigint') return undefined;
  if (value.type.family === 'double') return `athanor_round(${c.render(value)})`;
  return value.type.family === 'decimal' ? `cast(athanor_decimal(${c.render(value)}, 19, 0) as integer)` : undefined;
}
