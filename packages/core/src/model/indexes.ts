import { SchemaError } from '../errors.js';
import { checkChoices, YES_OR_NO } from '../types/column-type.js';
import { checkComment } from './column.js';
import type { Ordering } from './expression.js';
import { checkName } from './names.js';
import type { ExpressionNode, OrderingNode } from './nodes.js';
import { type Condition, conditionNode, Fragment, orderingNode, type Typed } from './operand.js';
import type { Table } from './table.js';
import type { TableColumn } from './table-column.js';

/** How an index holds one of its terms. */
export interface IndexTermOptions {
  /** PostgreSQL's operator class, as SQL, such as `vector_cosine_ops`. */
  readonly operatorClass?: string | undefined;
  /** How many characters or bytes of each value MySQL indexes. */
  readonly prefix?: number | undefined;
  readonly collation?: string | undefined;
  /** Where PostgreSQL puts nulls. */
  readonly nulls?: 'first' | 'last' | undefined;
}

/** How an index is built, apart from its terms. */
export interface IndexSettings {
  /** The method: on PostgreSQL `'gin'`, `'hnsw'` or any other, and on MySQL `'fulltext'` or `'spatial'`. */
  readonly using?: string | undefined;
  /** Makes a unique index take nulls as equal. */
  readonly nullsNotDistinct?: boolean | undefined;
  /** PostgreSQL's storage parameters, such as `{ m: 16 }`. */
  readonly with?: Readonly<Record<string, string | number | boolean>> | undefined;
  readonly comment?: string | undefined;
}

type Term<Key> = Key | Typed | Ordering;

/** Declares an index. */
export interface IndexOptions<Key extends string = string> extends IndexSettings {
  /** Needed if `on` holds an expression. */
  readonly name?: string;
  /** Keys, columns or expressions, with `desc()` where wanted, or as the `term` of an object of options. */
  readonly on: readonly (Term<Key> | (IndexTermOptions & { readonly term: Term<Key> }))[];
  readonly unique?: boolean;
  /** Makes it a partial index. */
  readonly where?: Condition;
  /** Columns that it carries and does not sort by. */
  readonly include?: readonly Key[] | undefined;
}

/** An index. */
export interface Index extends IndexSettings {
  readonly name: string | undefined;
  readonly terms: readonly OrderingNode[];
  /** For each term, in the same order. */
  readonly termOptions?: readonly IndexTermOptions[];
  /** Absent if a term is an expression. */
  readonly columns: readonly TableColumn[] | undefined;
  readonly unique: boolean;
  readonly where: ExpressionNode | undefined;
  readonly include?: readonly TableColumn[] | undefined;
}

const WORD = /^[a-z_]\w*$/i;

function resolveTerm(
  table: Table,
  given: IndexOptions['on'][number],
  subject: string,
): [OrderingNode, IndexTermOptions] {
  const hasOptions = typeof given === 'object' && given !== null && !(given instanceof Fragment) && 'term' in given;
  const { term, ...options } = hasOptions ? given : { term: given };
  checkChoices(subject, options, {
    term: 'any',
    operatorClass: 'any',
    prefix: 'any',
    collation: 'any',
    nulls: ['first', 'last'],
  });
  const node = orderingNode(typeof term === 'string' ? table.column(term) : term);
  const { prefix }: IndexTermOptions = options;
  if (prefix !== undefined && !(Number.isInteger(prefix) && prefix > 0 && node.expression.kind === 'column'))
    throw new SchemaError(`${subject} takes a prefix of 1 or more, and only of a column.`);
  return [node, options];
}

export function resolveIndex(table: Table, options: IndexOptions): Index {
  const subject = `An index of ${table.name}`;
  checkChoices(subject, options, {
    name: 'any',
    on: 'any',
    unique: YES_OR_NO,
    where: 'any',
    using: 'any',
    include: 'any',
    nullsNotDistinct: YES_OR_NO,
    with: 'any',
    comment: 'any',
  });
  const { name, on, unique = false, where, include, ...settings } = options;
  if (!Array.isArray(on) || on.length === 0) throw new SchemaError(`${subject} needs columns, as in { on: ['name'] }.`);
  if (![settings.using ?? 'btree', ...Object.keys(settings.with ?? {})].every((word) => WORD.test(word)))
    throw new SchemaError(`${subject} takes single words as its method and as the names in with.`);
  if (settings.nullsNotDistinct && !unique)
    throw new SchemaError(`${subject} must be unique to have nullsNotDistinct.`);
  if (settings.comment !== undefined) checkComment(settings.comment, `an index of ${table.name}`);

  const resolved = on.map((term) => resolveTerm(table, term, subject));
  const terms = resolved.map(([node]) => node);
  const plain = terms.flatMap(({ expression }) =>
    expression.kind === 'column' && expression.column ? [table.column(expression.column.key)] : [],
  );
  const columns = plain.length === terms.length ? plain : undefined;
  if (!columns && name === undefined) throw new SchemaError(`${subject} on an expression needs a name.`);
  return {
    ...settings,
    name: name === undefined ? name : checkName(name, 'An index'),
    terms,
    termOptions: resolved.map(([, termOptions]) => termOptions),
    columns,
    unique,
    where: where && conditionNode(where, 'An index'),
    include: include?.map((key) => table.column(key)),
  };
}
