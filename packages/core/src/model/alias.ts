import type { ColumnType } from '../types/column-type.js';
import { outputNames, projectionOf, qualifierOf } from './build.js';
import { Expression } from './expression.js';
import { checkName } from './names.js';
import type { ColumnNode, QueryNode, SourceNode } from './nodes.js';
import { Fragment } from './operand.js';

/** The columns of a source with rows of type `Row`. */
export type AliasColumns<Row, Name extends string> = { readonly [K in keyof Row]: Expression<Row[K], Name> };

/** A table, a subquery or a CTE under a name, to read with `from` or a join. */
export class Alias<Row = Record<string, unknown>, Name extends string = string> extends Fragment<SourceNode> {
  /** For types only. */
  declare readonly $name: Name;
  /** Its columns, by key. */
  readonly c: AliasColumns<Row, Name>;
  readonly #shape: QueryNode | undefined;

  /** `shape` gives the columns of a CTE within its own definition. */
  constructor(node: SourceNode, shape?: QueryNode) {
    super(node);
    this.#shape = shape;
    const qualifier = checkName(qualifierOf(node), 'An alias');
    const columns: Record<string, Expression> = Object.create(null);
    if (node.kind === 'table') {
      for (const column of node.table.columns) columns[column.key] = new Expression({ ...column.node, qualifier });
    } else {
      const projection = projectionOf((node.query ?? shape) as QueryNode);
      for (const [i, name] of outputNames(projection).entries()) {
        const type = projection.columns[i]?.type as ColumnType;
        const column: ColumnNode = { kind: 'column', type, qualifier, name, column: undefined };
        columns[projection.keys ? name : i] = new Expression(column);
      }
    }
    this.c = columns as AliasColumns<Row, Name>;
  }

  /** The same source under another name, to join it with itself. */
  as<N extends string>(name: N): Alias<Row, N> {
    return new Alias({ ...this.node, alias: name }, this.#shape);
  }
}
