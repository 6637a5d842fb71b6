import { and, type Condition, cast, Expression, type OrderingNode, or, StatementError, text } from '@athanor/core';
import { allOf, fromIsoText, isoText } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';
import { keyIn, stateOf } from '@athanor/mapper/internal';
import type { Page, PageOptions } from '../contracts/query.js';
import { readerOf } from '../sql/build-select.js';
import type { QueryState } from '../sql/query-state.js';
import type { RowReader } from '../sql/row-reader.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { anyEntity, selectEntities } from './run-query.js';

/** A column, or else the number of the table that a row of a union is from. */
type Sorted = Pick<ColumnAttribute, 'type' | 'label' | 'nullable' | 'slot'> & { readonly column: Expression };

interface Term {
  readonly attribute: Sorted;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

function termsOf(query: QueryState): Term[] {
  const { mapper, orderBy } = query;
  const given = orderBy.map(({ expression, direction, nulls }): Term => {
    const own = expression.kind === 'column' && expression.qualifier === expression.column?.table.name;
    const attribute = own ? mapper.attributeFor(expression.column) : undefined;
    if (!attribute)
      throw new StatementError(
        `page() sorts by the columns of ${mapper.name} only, since its cursor holds their values.`,
      );
    return { attribute, descending: direction === 'desc', nullsFirst: nulls ? nulls === 'first' : direction === 'asc' };
  });
  const tieBreakers: Sorted[] = mapper.primaryKey.filter((key) => !given.some(({ attribute }) => attribute === key));
  // Concrete classes have keys of their own, which may be equal.
  const branch = readerOf(query).source.branches?.node;
  if (branch) {
    const slot = mapper.columns.length;
    tieBreakers.push({ column: new Expression(branch), type: branch.type, label: mapper.name, nullable: false, slot });
  }
  return [...given, ...tieBreakers.map((attribute) => ({ attribute, descending: false, nullsFirst: true }))];
}

function encode(terms: readonly Term[], values: readonly unknown[]): string {
  const plain = terms.map(({ attribute: { type, slot } }) => {
    const value = values[slot] === null ? null : (type.details.custom?.encode(values[slot]) ?? values[slot]);
    if (value instanceof Date) return isoText(value);
    return typeof value === 'bigint' ? String(value) : value instanceof Uint8Array ? [...value] : value;
  });
  return Buffer.from(JSON.stringify(plain)).toString('base64url');
}

function decode(terms: readonly Term[], cursor: string): unknown[] {
  try {
    const plain: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    if (!Array.isArray(plain) || plain.length !== terms.length)
      throw new RangeError('It has another number of values.');
    return terms.map(({ attribute: { type, label } }, index) => {
      const { custom } = type.details;
      const { family } = custom?.base ?? type;
      const item = plain[index];
      if (item === null) return null;
      const value =
        family === 'bigint'
          ? BigInt(item)
          : family === 'timestamp'
            ? fromIsoText(item, type)
            : family === 'blob'
              ? Uint8Array.from(item)
              : item;
      return type.compared.check(custom ? custom.decode(value) : value, label);
    });
  } catch {
    throw new StatementError(
      'The cursor does not belong to this query. Pass the `next` of its previous page, unchanged.',
      'INVALID_CURSOR',
    );
  }
}

/** An enum that is declared as text may be an `enum(…)` on MySQL, which would sort by place and compare as text. */
function sortedAsCompared(term: OrderingNode, unit: UnitOfWork): OrderingNode {
  const { family, details } = term.expression.type;
  const mayBeInline = family === 'enum' && !details.inline && unit.db.engine.dialect.capabilities.inlineEnums;
  return mayBeInline ? { ...term, expression: cast(new Expression(term.expression), text()).node } : term;
}

/** The rows that sort after these values. */
function beyond(terms: readonly Term[], values: readonly unknown[]): Condition {
  const branches = terms.map(({ attribute: { column, nullable }, descending, nullsFirst }, index) => {
    const value = values[index];
    const ties = terms.slice(0, index).map(({ attribute }, at) => attribute.column.eq(values[at]));
    if (value === null) return and(...ties, nullsFirst ? column.isNotNull() : or());
    const further = descending ? column.lt(value as never) : column.gt(value as never);
    return and(...ties, nullable && !nullsFirst ? or(further, column.isNull()) : further);
  });
  return or(...branches);
}

/** What each object's row was sorted by. The object itself may hold other values, such as those of an older version. */
function sortedValues(rows: readonly unknown[][], reader: RowReader): unknown[][] {
  const { mapper, source } = reader;
  const byObject = new Map<string, unknown[]>();
  for (const row of rows) {
    const values = reader.valuesOf(mapper, row, 0);
    const branch = source.branches?.spaces.indexOf(reader.spaceOf(row));
    byObject.set(`${branch} ${keyIn(mapper.primaryKey, values)}`, [...values, branch]);
  }
  return [...byObject.values()];
}

export async function selectPage(
  unit: UnitOfWork,
  query: QueryState,
  { size, after }: PageOptions,
): Promise<Page<object>> {
  if (!Number.isSafeInteger(size) || size < 1) throw new StatementError('page() needs a size of 1 or more.');
  if (query.limit !== undefined || query.offset !== undefined)
    throw new StatementError('page() takes the place of limit() and offset().');
  const { mapper } = query;
  const terms = termsOf(query);
  const attributes = terms.map(({ attribute }) => attribute);
  const paged = {
    ...query,
    where: allOf(
      query.where,
      after === undefined || after === null ? undefined : beyond(terms, decode(terms, after)).node,
    ),
    orderBy: [...query.orderBy, ...attributes.slice(query.orderBy.length).map(({ column }) => column.asc().node)].map(
      (term) => sortedAsCompared(term, unit),
    ),
    plan: {
      ...query.plan,
      columns: [
        ...query.plan.columns,
        ...mapper.columns.filter((column) => attributes.includes(column) && (column.deferred || query.only)),
      ],
    },
    limit: size + 1,
  };
  let values: unknown[] = [];
  const found = await selectEntities(unit, paged, (rows, reader) => {
    values = sortedValues(rows, reader)[size - 1] ?? [];
  });
  const items = found.slice(0, size);
  if (found.length <= size) return { items, next: null };
  const last = stateOf(items.at(-1));
  if (attributes.some(({ type }) => type.family === 'timestamp')) {
    const same = allOf(...attributes.map(({ column, slot }) => new Expression(column.node).eq(values[slot]).node));
    if (!(await anyEntity(unit, { ...query, where: same }))) {
      throw new StatementError(
        `${last.label} has an instant that is not stored as its type says, or has just changed, so a cursor would skip or repeat rows. ` +
          'Give the column the storage that its values have.',
        'INEXACT_CURSOR',
      );
    }
  }
  return { items, next: encode(terms, values) };
}
