import { assignmentsFrom, type UpdateValues } from '../expression/assignments.js';
import { andAlso, NO_CONDITION } from '../model/build.js';
import type { DeleteNode, ExpressionNode, UpdateNode } from '../model/nodes.js';
import { type ConditionArgument, conditionNode } from '../model/operand.js';
import type { DeclarationsOf, RowOf } from '../model/table.js';
import { carriedRows, type TableLike, tableOf } from '../model/table-like.js';
import { readSource, type Source } from './select.js';
import { projectionFrom, type SelectedRow, type Selection, Statement } from './statement.js';

/** What an update and a delete share: they run only with a `where`, or after `allRows`. */
export abstract class FilteredWrite<Row, N extends UpdateNode | DeleteNode> extends Statement<Row, N> {
  /** What sets a subclass's rows apart. It joins the first condition, so that it does not pass for one. */
  readonly #only: ExpressionNode | undefined;

  /** @internal */
  constructor(node: N, only: ExpressionNode | undefined) {
    super(node);
    this.#only = only;
  }

  /** Takes the rows where the condition holds. Several calls are ANDed. */
  where<Node = never>(condition: ConditionArgument<Node>): this {
    const added = conditionNode(condition, 'where()');
    if (added === NO_CONDITION) return this;
    return this.rebuilt({ ...this.node, where: andAlso(this.node.where ?? this.#only, added) });
  }

  /** Says that it is meant to run without a `where`. */
  allRows(): this {
    return this.rebuilt({ ...this.node, where: this.node.where ?? this.#only, allRows: true });
  }

  protected withReturning(selection: unknown = this.node.target.table.c): unknown {
    return this.rebuilt({ ...this.node, returning: projectionFrom(selection, 'returning()') });
  }

  /** `narrowing` sets apart the rows of one more subclass. */
  protected rebuilt(node: N, narrowing: ExpressionNode = NO_CONDITION): this {
    const narrowed = node.where || node.allRows ? { ...node, where: andAlso(node.where, narrowing) } : node;
    return new (this.constructor as new (node: N, only: unknown) => this)(narrowed, andAlso(this.#only, narrowing));
  }
}

/** An update of a table with the declarations `C`. */
export class Update<C, Row = never> extends FilteredWrite<Row, UpdateNode> {
  /** Sets columns. Every expression sees the row as it was. Columns with `onUpdate` are set too. */
  set(changes: UpdateValues<C>): this {
    const added = assignmentsFrom(this.node.target.table, changes, 'set()');
    const kept = this.node.set.filter(({ column }) => !added.some((other) => other.column === column));
    return this.rebuilt({ ...this.node, set: [...kept, ...added] });
  }

  /**
   * Adds a source that the values and the condition can read. Only the rows that `where` matches with one of its rows
   * are updated. Match each at most once: of several, the database takes any.
   */
  from(source: Source): this {
    const { node, only } = readSource(source);
    return this.rebuilt({ ...this.node, sources: [...(this.node.sources ?? []), node] }, only);
  }

  /** Returns the updated rows, whole or in part. MySQL and MariaDB cannot. */
  returning(): Update<C, RowOf<C>>;
  returning<const S extends Selection>(selection: S): Update<C, SelectedRow<S>>;
  returning(selection?: unknown): unknown {
    return this.withReturning(selection);
  }
}

/** A delete from a table with the declarations `C`. */
export class Delete<C, Row = never> extends FilteredWrite<Row, DeleteNode> {
  /** Returns the deleted rows, whole or in part. */
  returning(): Delete<C, RowOf<C>>;
  returning<const S extends Selection>(selection: S): Delete<C, SelectedRow<S>>;
  returning(selection?: unknown): unknown {
    return this.withReturning(selection);
  }
}

/** Begins an update. */
export function update<T extends TableLike>(table: T): Update<DeclarationsOf<T>> {
  return new Update(
    {
      kind: 'update',
      target: tableOf(table).node,
      set: [],
      where: undefined,
      allRows: false,
      returning: undefined,
    },
    carriedRows(table)?.condition(),
  );
}

/** Begins a delete. */
export function deleteFrom<T extends TableLike>(table: T): Delete<DeclarationsOf<T>> {
  carriedRows(table)?.checkDelete();
  return new Delete(
    {
      kind: 'delete',
      target: tableOf(table).node,
      where: undefined,
      allRows: false,
      returning: undefined,
    },
    carriedRows(table)?.condition(),
  );
}
