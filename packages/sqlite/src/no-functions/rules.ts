// The rules for a driver that cannot add SQL functions: SQLite's own means where they are exact, and else a refusal.
import type { Assignment, CompileRule, CompileRules, Compiler, ListExpansion, Node, RawNode } from '@athanor/core';
import { integer } from '@athanor/core';
import { isDouble, isWideDecimal } from '../codecs.js';
import { scaleOf, storedAlike } from '../decimal-rules.js';
import { assigned, rules } from '../rules.js';
import { anyCaseGlobOf } from './any-case.js';
import { asDouble, asStored, asText, checked, hasUnits, holdsUnits, unitsOf } from './units.js';

const FEATURES: readonly (readonly [RegExp, string])[] = [
  [/lower|upper/, 'lower() and upper(), as SQLite changes the case of ASCII alone'],
  [/glob/, 'a pattern that is not a value'],
  [/json/, 'comparing JSON values'],
  [/instant/, 'instants of mixed storage'],
  [/round|digits/, 'storing a double as an exact number'],
  [/decimal|double/, 'this use of a decimal of over 15 digits, or a cast to a decimal from text or a double'],
];

/** The usual rules call our functions by name, so a statement that would need one shows it. */
function refusingFunctions(_node: Node, c: Compiler, next: () => string): string {
  const sql = next();
  const name = /(?<!["'\w])athanor_(\w+)\(/.exec(sql)?.[1];
  if (name === undefined) return sql;
  const feature = FEATURES.find(([pattern]) => pattern.test(name))?.[1] ?? name;
  return c.refuse(
    `${feature}, on a driver that cannot add SQL functions`,
    'Do it in the program or with the sql tag, or use better-sqlite3 or node:sqlite.',
  );
}

const INTEGER = integer().definition.type;

const written = (sql: string): RawNode => ({ kind: 'raw', type: INTEGER, parts: [sql] });

/** SQLite may misread the last bit of a double in JSON, so each is a parameter. */
function rowsOfParameters(width: number, c: Compiler): ListExpansion {
  return (items, bind) => {
    if (items.length === 0) return `select ${Array(width).fill('null')} where false`;
    if (items.length * width > c.dialect.limits.parameters)
      c.refuse('so long a list of doubles, on a driver that cannot add SQL functions', 'Split it.');
    return `values ${items.map((item) => `(${(Array.isArray(item) ? item : [item]).map((value) => bind(value))})`)}`;
  };
}

const own: CompileRules = {
  select: refusingFunctions,
  compound: refusingFunctions,
  insert: refusingFunctions,
  update: refusingFunctions,
  delete: refusingFunctions,
  raw: refusingFunctions,
  list: (node, c, next) =>
    node.types.some(isDouble) ? c.expandList(node, rowsOfParameters(node.types.length, c)) : next(),
  like({ operand, pattern, ignoreCase }, c, next): string {
    const isValue = pattern.kind === 'param' || pattern.kind === 'placeholder';
    return ignoreCase && isValue ? `${c.operand(operand)} glob ${c.bind(pattern, anyCaseGlobOf)}` : next();
  },
  jsonPath(node, c, next): string {
    // The SQLite of such a driver may be older than 3.46, which ends a key at an escaped quote.
    if (!node.path.some((step) => String(step).includes('"'))) return next();
    return c.refuse('a JSON key with a double quote in it, on this driver', 'Read the whole value.');
  },
  arithmetic(node, c, next): string {
    const scale = scaleOf(node.type);
    return node.type.family === 'decimal' && hasUnits(node) ? asText(unitsOf(node, scale, c), scale) : next();
  },
  comparison({ left, operator, right }, c, next): string {
    const comparesText = isWideDecimal(left.type) || isWideDecimal(right.type);
    const textServes = storedAlike(left.type, right.type) && !/^[<>]=?$/.test(operator);
    if (!comparesText || textServes || !hasUnits(left) || !hasUnits(right)) return next();
    const scale = Math.max(scaleOf(left.type), scaleOf(right.type));
    return [left, right].map((side) => checked(unitsOf(side, scale, c))).join(` ${operator} `);
  },
  cast({ operand, type }, c, next): string {
    if (!hasUnits(operand) || !holdsUnits(type)) return next();
    if (type.family === 'decimal') return asStored(operand, type, c);
    if (operand.type.family !== 'decimal') return next();
    const scale = scaleOf(operand.type);
    if (type.family === 'text') return asText(unitsOf(operand, scale, c), scale);
    return type.family === 'double' && isWideDecimal(operand.type)
      ? asDouble(unitsOf(operand, scale, c), scale)
      : next();
  },
  call(node, c, next): string {
    const [value] = node.args;
    const isTotal = ['sum', 'min', 'max'].includes(node.name) && isWideDecimal(node.type);
    if (!isTotal || !value || !hasUnits(value)) return next();
    const scale = scaleOf(node.type);
    const units = written(checked(unitsOf(value, scale, c)));
    return asText(next({ ...node, type: INTEGER, args: [units] }), scale);
  },
  ordering(node, c, next): string {
    const { expression } = node;
    if (!isWideDecimal(expression.type) || !hasUnits(expression)) return next();
    const units = checked(unitsOf(expression, scaleOf(expression.type), c));
    return next({ ...node, expression: written(units) });
  },
};

/** Asks `first`, and then the usual rule. A schema has no functions on any driver, so DDL goes straight to that. */
function before(first: CompileRule<Node>, usual: CompileRule<Node> | undefined): CompileRule<Node> {
  return (node, c, next) => {
    const then = (other = node): string => (usual ? usual(other, c, (last = other) => next(last)) : next(other));
    return c.inline ? then() : first(node, c, then);
  };
}

const byKind = (set: CompileRules): Record<string, CompileRule<Node>> => set as Record<string, CompileRule<Node>>;

export const rulesWithoutFunctions: CompileRules = {
  ...rules,
  ...Object.fromEntries(Object.entries(byKind(own)).map(([kind, rule]) => [kind, before(rule, byKind(rules)[kind])])),
};

export function assignedWithoutFunctions(assignment: Assignment, c: Compiler): string | undefined {
  const { type } = assignment.column;
  const { value } = assignment;
  if (value.type.key === type.key || !hasUnits(value) || !holdsUnits(type)) return assigned(assignment, c);
  if (type.family === 'decimal') return asStored(value, type, c);
  if (value.type.family !== 'decimal') return assigned(assignment, c);
  const scale = scaleOf(value.type);
  return type.family === 'double' ? asDouble(unitsOf(value, scale, c), scale) : checked(unitsOf(value, 0, c));
}
