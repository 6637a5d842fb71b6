import { checkOptions } from '../check-options.js';
import { StatementError } from '../errors.js';
import {
  assignmentsFrom,
  automaticAssignments,
  defaultedColumns,
  defaultNode,
  type UpdateValues,
  writableColumn,
} from '../expression/assignments.js';
import type { AliasColumns } from '../model/alias.js';
import { projectionOf } from '../model/build.js';
import { Expression } from '../model/expression.js';
import type { ExpressionNode, InsertNode } from '../model/nodes.js';
import { type Condition, conditionNode, type Operand, queryNode, type Typed } from '../model/operand.js';
import type { TableNode } from '../model/statement-nodes.js';
import type { ColumnKey, DeclarationsOf, RowOf } from '../model/table.js';
import { type ColumnDefault, columnOf, type TableColumn } from '../model/table-column.js';
import { carriedRows, type TableLike, tableOf } from '../model/table-like.js';
import type { RowsOf } from './query.js';
import { projectionFrom, type SelectedRow, type Selection, Statement } from './statement.js';

type RequiredKey<C> = { [K in ColumnKey<C>]: C[K] extends { readonly $optional: false } ? K : never }[ColumnKey<C>];

/** A new row: a value or expression for every column that is not optional. */
export type NewRow<C> = { readonly [K in RequiredKey<C>]: Operand<RowOf<C>[K]> } & UpdateValues<C>;

type FromExcluded<C, T> = T | ((excluded: AliasColumns<RowOf<C>, never>) => T);

/** An insert that has met a conflict target, and needs an action. */
export interface ConflictBuilder<C, Row> {
  /** Skips the row. It is neither counted nor returned. */
  doNothing(): Insert<C, Row>;
  /** Updates the stored row instead. A function gets the values that the insert proposed. */
  doUpdate(
    changes: FromExcluded<C, UpdateValues<C>>,
    options?: { readonly where?: FromExcluded<C, Condition> },
  ): Insert<C, Row>;
}

/** For a target that stands for a class: the values that make a new row one of that class. */
const marksOf = new WeakMap<TableNode, Readonly<Record<string, unknown>>>();

function defaultsTo({ default: fallback }: TableColumn, value: unknown): boolean {
  return fallback !== undefined && fallback.source !== 'sql' && fallback.get() === value;
}

/** An insert into a table with the declarations `C`. */
export class Insert<C, Row = never> extends Statement<Row, InsertNode> {
  /** Sets the rows to insert: any number, all or none of which are stored. */
  values(rows: NewRow<C> | readonly NewRow<C>[]): Insert<C, Row> {
    const { table } = this.#unfilled().target;
    const given = Array.from(Array.isArray(rows) ? rows : [rows], (row) => assignmentsFrom(table, row, 'values()'));
    const marks = assignmentsFrom(table, marksOf.get(this.node.target) ?? {}, 'values()');
    for (const row of marks.length > 0 ? given : [])
      row.push(...marks.filter((mark) => !row.some(({ column }) => column === mark.column)));
    const used = new Set(defaultedColumns(table, []));
    for (const row of given) for (const { column } of row) used.add(column);
    const columns = table.columns.filter((column) => used.has(column));
    const nodes = given.map((row) => {
      const values = columns.map((column): ExpressionNode | undefined =>
        column.default && column.default.source !== 'sql' ? defaultNode(column, column.default) : undefined,
      );
      for (const { column, value } of row) values[columns.indexOf(column)] = value;
      return values;
    });
    return new Insert({ ...this.node, columns, rows: nodes });
  }

  /** Inserts the rows of a query, whose keys name the columns. */
  from(query: RowsOf<Pick<RowOf<C>, RequiredKey<C>> & Partial<RowOf<C>>>): Insert<C, Row> {
    const { table } = this.#unfilled().target;
    const node = queryNode(query, 'from()');
    const { keys } = projectionOf(node);
    if (!keys)
      throw new StatementError(
        `An insert into ${table.name} needs a select of an object, whose keys name the columns.`,
      );
    const columns = keys.map((key) => writableColumn(table, key));
    const marks = Object.entries(marksOf.get(this.node.target) ?? {});
    const [unmarked] = marks.find(([key, value]) => !keys.includes(key) && !defaultsTo(table.column(key), value)) ?? [];
    if (unmarked)
      throw new StatementError(`${table.column(unmarked).label} tells a row's class. Select a value for it.`);
    const missing = defaultedColumns(table, columns).find(
      (column) => (column.default as ColumnDefault).source === 'function',
    );
    if (missing)
      throw new StatementError(
        `${missing.label} gets its default from a function, which a select cannot call. Select a value for it.`,
      );
    return new Insert({ ...this.node, columns, query: node });
  }

  /** Begins an upsert on the unique key of these columns, or with none, on any unique key. */
  onConflict(...key: (ColumnKey<C> | Typed)[]): ConflictBuilder<C, Row> {
    const { table } = this.node.target;
    const target = key.map((item) =>
      table.column(typeof item === 'string' ? item : columnOf(item, 'A conflict target').key),
    );
    const proposed = (column: TableColumn): Expression =>
      new Expression({ kind: 'excluded', type: column.type, column });
    const resolve = (input: unknown): unknown =>
      typeof input === 'function'
        ? input(Object.fromEntries(table.columns.map((column) => [column.key, proposed(column)])))
        : input;
    return {
      doNothing: () => new Insert({ ...this.node, conflict: { target, set: undefined, where: undefined } }),
      doUpdate: (changes, options = {}) => {
        checkOptions('doUpdate()', options, ['where']);
        const given = assignmentsFrom(table, resolve(changes), 'doUpdate()');
        if (given.length === 0)
          throw new StatementError(`doUpdate() on ${table.name} sets no column. Use doNothing().`);
        const set = [
          ...given,
          ...automaticAssignments(
            table,
            given.map(({ column }) => column),
          ),
        ];
        const where = 'where' in options ? conditionNode(resolve(options.where), 'doUpdate()') : undefined;
        return new Insert({ ...this.node, conflict: { target, set, where } });
      },
    };
  }

  /** Returns the stored rows, whole or in part, in no promised order. */
  returning(): Insert<C, RowOf<C>>;
  returning<const S extends Selection>(selection: S): Insert<C, SelectedRow<S>>;
  returning(selection: unknown = this.node.target.table.c): unknown {
    return new Insert({ ...this.node, returning: projectionFrom(selection, 'returning()') });
  }

  #unfilled(): InsertNode {
    if (!this.node.rows && !this.node.query) return this.node;
    throw new StatementError(
      `The insert into ${this.node.target.table.name} already has its rows. Pass them all in one call.`,
    );
  }
}

/** Begins an insert. */
export function insert<T extends TableLike>(into: T): Insert<DeclarationsOf<T>> {
  const marks = carriedRows(into)?.marks();
  const target = marks ? { ...tableOf(into).node } : tableOf(into).node;
  if (marks) marksOf.set(target, marks);
  return new Insert({
    kind: 'insert',
    target,
    columns: [],
    rows: undefined,
    query: undefined,
    conflict: undefined,
    returning: undefined,
  });
}
