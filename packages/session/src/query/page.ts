import {
  and,
  type Condition,
  cast,
  checkOptions,
  Expression,
  type OrderingNode,
  or,
  StatementError,
  text,
} from '@athanor/core';
import { allOf, checkPerRow } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';
import type { Page, PageOptions } from '../contracts/query.js';
import { readerOf } from '../sql/build-select.js';
import type { QueryState } from '../sql/query-state.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { type Cursor, decodeCursor, encodeCursor } from './cursor.js';
import { selectWithValues } from './results.js';
import { countEntities } from './run-query.js';

interface Term {
  readonly ordering: OrderingNode;
  /** Set where it is one of the class's own columns. */
  readonly attribute: ColumnAttribute | undefined;
  readonly nullable: boolean;
}

/** Their values cannot be held in a cursor, or compared with it. */
const UNSORTABLE: readonly string[] = ['unknown', 'json', 'array'];

/** The query's order, and then what tells apart the objects that tie in it. */
function termsOf(query: QueryState): Term[] {
  const { mapper, orderBy } = query;
  const given = orderBy.map((ordering): Term => {
    const { expression } = ordering;
    const isOwn = expression.kind === 'column' && expression.qualifier === expression.column?.table.name;
    const attribute = isOwn ? mapper.attributeFor(expression.column) : undefined;
    if (!attribute && UNSORTABLE.includes(checkPerRow(expression, 'The order of a page').type.family)) {
      throw new StatementError(
        `page() cannot sort by a value of type ${expression.type.family}, since its cursor holds that value. Give raw SQL a type with typed().`,
      );
    }
    return { ordering, attribute, nullable: attribute?.nullable ?? true };
  });
  const keys = mapper.primaryKey.filter((key) => !given.some(({ attribute }) => attribute === key));
  const tieBreakers = keys.map((key): Term => ({ ordering: key.column.asc().node, attribute: key, nullable: false }));
  // Concrete classes have keys of their own, which may be equal.
  const branch = readerOf(query).source.branches?.node;
  if (branch) tieBreakers.push({ ordering: new Expression(branch).asc().node, attribute: undefined, nullable: false });
  return [...given, ...tieBreakers];
}

function reversed({ ordering, ...term }: Term): Term {
  const nulls = ordering.nulls && (ordering.nulls === 'first' ? 'last' : 'first');
  return { ...term, ordering: { ...ordering, direction: ordering.direction === 'asc' ? 'desc' : 'asc', nulls } };
}

/** An enum that is declared as text may be an `enum(…)` on MySQL, which would sort by place and compare as text. */
function sortedAsCompared(term: OrderingNode, unit: UnitOfWork): OrderingNode {
  const { family, details } = term.expression.type;
  const mayBeInline = family === 'enum' && !details.inline && unit.db.engine.dialect.capabilities.inlineEnums;
  return mayBeInline ? { ...term, expression: cast(new Expression(term.expression), text()).node } : term;
}

/** The rows that have these values in the first terms. */
function tiesWith(terms: readonly Term[], values: readonly unknown[]): Condition {
  return and(...terms.map(({ ordering }, index) => new Expression(ordering.expression).eq(values[index])));
}

/** The rows that sort after a cursor. */
function beyond(terms: readonly Term[], { values, inclusive }: Cursor): Condition {
  const branches = terms.map(({ ordering: { expression, direction, nulls }, nullable }, index) => {
    const [sorted, value] = [new Expression(expression), values[index] as never];
    const nullsFirst = nulls ? nulls === 'first' : direction === 'asc';
    const ties = tiesWith(terms.slice(0, index), values);
    if (value === null) return and(ties, nullsFirst ? sorted.isNotNull() : or());
    const further = direction === 'desc' ? sorted.lt(value) : sorted.gt(value);
    return and(ties, nullable && !nullsFirst ? or(further, sorted.isNull()) : further);
  });
  return or(...branches, ...(inclusive ? [tiesWith(terms, values)] : []));
}

/** An instant may be stored in a form that does not compare as equal to what was read. Then no row has the cursor's values. */
async function checkExact(
  unit: UnitOfWork,
  query: QueryState,
  terms: readonly Term[],
  ends: readonly (readonly unknown[])[],
): Promise<void> {
  if (ends.length === 0 || !terms.some(({ ordering }) => ordering.expression.type.family === 'timestamp')) return;
  const where = or(...ends.map((values) => tiesWith(terms, values))).node;
  if ((await countEntities(unit, { ...query, where })) >= ends.length) return;
  throw new StatementError(
    `A ${query.mapper.name} has an instant that is not stored as its type says, or has just changed, so a cursor would ` +
      'skip or repeat rows. Give the column the storage that its values have.',
    'INEXACT_CURSOR',
  );
}

function checkPaging({ limit, offset }: QueryState, options: PageOptions): void {
  checkOptions('page()', options, ['size', 'after', 'before', 'total']);
  const { size, after = null, before = null, total = false } = options;
  if (!Number.isSafeInteger(size) || size < 1) throw new StatementError('page() needs a size of 1 or more.');
  if (typeof total !== 'boolean') throw new StatementError('The total of page() is true or false.');
  if (after !== null && before !== null)
    throw new StatementError('page() takes after or before, not both.', 'INVALID_CURSOR');
  if (limit !== undefined || offset !== undefined)
    throw new StatementError('page() takes the place of limit() and offset().');
}

export async function selectPage(unit: UnitOfWork, query: QueryState, options: PageOptions): Promise<Page<object>> {
  checkPaging(query, options);
  const { size, after, before, total } = options;
  const isBackward = before !== undefined && before !== null;
  const terms = isBackward ? termsOf(query).map(reversed) : termsOf(query);
  const expressions = terms.map(({ ordering }) => ordering.expression);
  const types = expressions.map(({ type }) => type);
  const given = before ?? after ?? null;
  const from = given === null ? undefined : decodeCursor(types, given);
  // An object of the session has the columns that it is sorted by, even if they are deferred or not selected.
  const sorted = query.plain
    ? []
    : terms.flatMap(({ attribute }) => (attribute && (attribute.deferred || query.only) ? [attribute] : []));
  const paged = {
    ...query,
    where: allOf(query.where, from && beyond(terms, from).node),
    orderBy: terms.map(({ ordering }) => sortedAsCompared(ordering, unit)),
    plan: { ...query.plan, columns: [...query.plan.columns, ...sorted] },
    limit: size + 1,
  };
  const { results, valuesAt } = await selectWithValues(unit, paged, expressions);

  const items = results.slice(0, size);
  const hasMore = results.length > size;
  const ends = new Set([...(from && items.length > 0 ? [0] : []), ...(hasMore ? [size - 1] : [])]);
  await checkExact(unit, query, terms, [...ends].map(valuesAt));
  const cursorAt = (index: number): string => encodeCursor(types, { values: valuesAt(index), inclusive: false });
  const onward = hasMore ? cursorAt(size - 1) : null;
  let back: string | null = null;
  if (from) back = items.length > 0 ? cursorAt(0) : encodeCursor(types, { ...from, inclusive: !from.inclusive });
  const page = isBackward
    ? { items: items.reverse(), next: back, previous: onward }
    : { items, next: onward, previous: back };
  if (!total) return page;
  return { ...page, total: from || hasMore ? await countEntities(unit, { ...query, lock: undefined }) : items.length };
}
