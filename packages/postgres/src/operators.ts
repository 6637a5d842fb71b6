import {
  array,
  boolean,
  Column,
  type ColumnType,
  checkOptions,
  double,
  Expression,
  type ExpressionNode,
  expressionNode,
  json,
  type Operand,
  operandNode,
  type Predicate,
  StatementError,
  storedType,
  type Typed,
  type TypeOf,
  text,
} from '@athanor/core';
import { tsvector } from './column-types.js';
import { literal } from './syntax.js';

const typeOf = ({ definition }: TypeOf<unknown>): ColumnType => definition.type;

/** SQL that only PostgreSQL has. */
function own<T>(name: string, result: TypeOf<T>, ...parts: (string | ExpressionNode)[]): Expression<T | null, never> {
  return new Expression({
    kind: 'raw',
    type: typeOf(result),
    parts,
    only: { dialect: 'postgres', feature: `${name}()` },
  });
}

/** The node of an operator's first argument, which must be of one of the kinds that it applies to. */
function subjectNode(name: string, input: Typed, kinds: readonly string[]): ExpressionNode {
  const node = expressionNode(input, `${name}()`);
  const { family, details } = storedType(node.type);
  const kind = details.native?.name ?? family;
  if (kinds.includes(kind)) return node;
  const mend = family === 'unknown' ? ' Give it a type with .typed().' : '';
  throw new StatementError(`${name}() takes ${kinds.join(' or ')}, but was given ${kind}.${mend}`);
}

/** Only `jsonb` has the operators. */
const asJsonb = (node: ExpressionNode): (string | ExpressionNode)[] =>
  storedType(node.type).details.binary === false ? [node, '::jsonb'] : [node];

function containment(name: string, operator: string, whole: Typed, part: unknown, kinds: readonly string[]): Predicate {
  const left = subjectNode(name, whole, kinds);
  if (left.type.family === 'json') {
    // A part of a document need not fit the schema of a whole one.
    const right = operandNode(part, typeOf(json()), `${name}()`, false);
    return own(name, boolean(), ...asJsonb(left), ` ${operator} `, ...asJsonb(right));
  }
  // An index applies only between two arrays of the very same type, which the server infers for a bare parameter.
  const { element } = storedType(left.type).details;
  const right = operandNode(
    part,
    typeOf(array(new Column({ type: element!.family === 'integer' ? element! : element!.compared }))),
    `${name}()`,
    false,
  );
  const isBound = right.kind === 'param' || right.kind === 'placeholder';
  return own(
    name,
    boolean(),
    left,
    ` ${operator} `,
    isBound ? { ...right, type: right.type.refine({ inferred: true }) } : right,
  );
}

/** Whether a JSON value holds all of another, or an array all the items of another: `@>`. A GIN index serves it. */
export function contains<T>(whole: Typed<readonly T[] | null>, items: Operand<readonly T[]>): Predicate;
export function contains(whole: Typed, part: unknown): Predicate;
export function contains(whole: Typed, part: unknown): Predicate {
  return containment('contains', '@>', whole, part, ['json', 'array']);
}

/** Whether all of a JSON value, or of an array, is within another: `<@`. A GIN index serves it for arrays. */
export function containedBy(part: Typed, whole: unknown): Predicate {
  return containment('containedBy', '<@', part, whole, ['json', 'array']);
}

/**
 * Whether two arrays share an item: `&&`. For JSON, whether any of some strings is a key of its object or an item of its
 * array: `?|`. A GIN index serves both.
 */
export function overlaps(value: Typed, items: Operand<readonly unknown[]>): Predicate {
  const left = subjectNode('overlaps', value, ['json', 'array']);
  if (left.type.family !== 'json') return containment('overlaps', '&&', value, items, ['array']);
  return own(
    'overlaps',
    boolean(),
    ...asJsonb(left),
    ' ?| ',
    operandNode(items, typeOf(array(text())), 'overlaps()', false),
  );
}

/** Options of a full-text search. */
export interface SearchOptions {
  /** The text search configuration, such as `'english'`. The default is `'simple'`, which stems no word. */
  readonly language?: string;
  /** How the query is read: as a search box is (the default), as words, as a phrase, or as a `tsquery`. */
  readonly syntax?: 'web' | 'plain' | 'phrase' | 'tsquery';
}

const QUERY_READERS = {
  web: 'websearch_to_tsquery',
  plain: 'plainto_tsquery',
  phrase: 'phraseto_tsquery',
  tsquery: 'to_tsquery',
};

/** It is written into the statement, since an index on an expression applies only to the very same one. */
const configuration = (language = 'simple'): string =>
  `${literal(typeOf(text()).check(language, 'The language'))}::regconfig`;

/** Text as a document to search, for a computed column or an index. */
export function toTsvector(
  document: Typed<string | null>,
  options: Pick<SearchOptions, 'language'> = {},
): Expression<string | null, never> {
  checkOptions('toTsvector()', options, ['language']);
  const node = subjectNode('toTsvector', document, ['text', 'varchar', 'citext']);
  return own('toTsvector', tsvector(), `to_tsvector(${configuration(options.language)}, `, node, ')');
}

function searchNodes(
  name: string,
  document: Typed<string | null>,
  query: Operand<string>,
  options: SearchOptions,
): [ExpressionNode, ExpressionNode] {
  checkOptions(`${name}()`, options, ['language', 'syntax']);
  const { language, syntax = 'web' } = options;
  if (!Object.hasOwn(QUERY_READERS, syntax))
    throw new StatementError(
      `${name}() has no syntax '${syntax}'. Use one of: ${Object.keys(QUERY_READERS).join(', ')}.`,
    );
  const node = subjectNode(name, document, ['tsvector', 'text', 'varchar', 'citext']);
  const words = operandNode(query, typeOf(text()), `${name}()`, false);
  return [
    node.type.details.native?.name === 'tsvector' ? node : toTsvector(document, { language }).node,
    own(name, text(), `${QUERY_READERS[syntax]}(${configuration(language)}, `, words, ')').node,
  ];
}

/** Whether a `tsvector`, or a text, matches a query: `@@`. A GIN index on it, or on `toTsvector` of the text, serves it. */
export function matches(
  document: Typed<string | null>,
  query: Operand<string>,
  options: SearchOptions = {},
): Predicate {
  const [searched, wanted] = searchNodes('matches', document, query, options);
  return own('matches', boolean(), searched, ' @@ ', wanted);
}

/** How well a `tsvector`, or a text, matches a query. Higher is better. */
export function matchRank(
  document: Typed<string | null>,
  query: Operand<string>,
  options: SearchOptions = {},
): Expression<number | null, never> {
  const [searched, wanted] = searchNodes('matchRank', document, query, options);
  return own('matchRank', double(), 'ts_rank(', searched, ', ', wanted, ')::float8');
}

const DISTANCES = { euclidean: '<->', cosine: '<=>', innerProduct: '<#>', taxicab: '<+>' };

/**
 * The distance between two vectors. Smaller is nearer, so the inner product comes negated. Sorting by it, with a limit,
 * uses an HNSW or IVFFlat index whose operator class has the same metric.
 */
export function distance(
  from: Typed<number[] | null>,
  to: Operand<number[]>,
  metric: keyof typeof DISTANCES,
): Expression<number | null, never> {
  if (!Object.hasOwn(DISTANCES, metric))
    throw new StatementError(`distance() needs a metric: one of ${Object.keys(DISTANCES).join(', ')}.`);
  const left = subjectNode('distance', from, ['vector']);
  return own('distance', double(), left, ` ${DISTANCES[metric]} `, operandNode(to, left.type, 'distance()', false));
}
