import { describeValue, SchemaError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import type { ColumnDefinition } from './column.js';
import { Expression } from './expression.js';
import type { ColumnNode, ExpressionNode } from './nodes.js';
import { expressionNode, Fragment, operandNode } from './operand.js';
import type { Table } from './table.js';

/** A column's default, or its value on update. `get` gives a checked value that is the caller's to keep. */
export type ColumnDefault =
  { readonly source: 'value' | 'function'; get(): unknown } | { readonly source: 'sql'; readonly node: ExpressionNode };

/** A column of a table: an expression, and all that is known about the column. */
export class TableColumn<T = unknown, S extends string = string> extends Expression<T, S> {
  declare readonly node: ColumnNode;
  readonly table: Table;
  /** Its key in rows and in `table.c`. */
  readonly key: string;
  /** Its name in the database. */
  readonly name: string;
  /** What errors call it: `table.key`. */
  readonly label: string;
  readonly type: ColumnType;
  /** The declaration, with the flags that mean nothing to SQL: `version`, `discriminator`, `deferred` and `hidden`. */
  readonly definition: ColumnDefinition;
  readonly nullable: boolean;
  /** Whether the database gives it a value. A generated UUID is a `default` function instead. */
  readonly generated: boolean;
  readonly default: ColumnDefault | undefined;
  readonly onUpdate: ColumnDefault | undefined;

  constructor(table: Table, key: string, name: string, definition: ColumnDefinition) {
    const { type } = definition;
    const node = {
      kind: 'column' as const,
      type,
      qualifier: table.name,
      name,
      column: undefined as TableColumn | undefined,
    };
    super(node);
    node.column = this;
    this.table = table;
    this.key = key;
    this.name = name;
    this.label = `${table.name}.${key}`;
    this.type = type;
    this.definition = definition;
    this.nullable = definition.nullable === true;
    const randomUuid = definition.generated === true && type.family === 'uuid' && definition.default === undefined;
    this.generated = definition.generated === true && !randomUuid;
    this.default = this.#resolve(randomUuid ? (): string => crypto.randomUUID() : definition.default);
    this.onUpdate = this.#resolve(definition.onUpdate);
    const isClock =
      this.onUpdate?.source === 'sql' && this.onUpdate.node.kind === 'call' && this.onUpdate.node.name === 'now';
    if (definition.onUpdateInDatabase && !(isClock && type.family === 'timestamp'))
      throw new SchemaError(`The onUpdate of ${this.label} can be inDatabase only if it is now(), on a timestamp.`);
    if (definition.numbering && !this.autoIncrement)
      throw new SchemaError(
        `generated() takes options only for an integer with no default, which ${this.label} is not.`,
      );
    if (definition.computed && (this.default || this.onUpdate || this.generated)) {
      throw new SchemaError(`${this.label} is computed, so it cannot also be generated or have a default or onUpdate.`);
    }
  }

  /** Whether it is the primary key or a part of it. */
  get primaryKey(): boolean {
    return this.table.primaryKey.includes(this);
  }

  /** Whether the database numbers new rows in it. */
  get autoIncrement(): boolean {
    return this.generated && !this.default && (this.type.family === 'integer' || this.type.family === 'bigint');
  }

  /** The SQL of a computed column. */
  get computed(): { readonly node: ExpressionNode; readonly stored: boolean } | undefined {
    if (!this.definition.computed) return undefined;
    const { expression, stored } = this.definition.computed;
    const input: unknown = typeof expression === 'function' ? expression(this.table.c) : expression;
    return { node: expressionNode(input, `${this.label}: computed()`), stored };
  }

  /** Returns a value in its normal form, or throws an error that names the column. Null passes. */
  check(value: unknown): T {
    return this.type.check(value, this.label) as T;
  }

  #resolve(input: unknown): ColumnDefault | undefined {
    if (input === undefined) return undefined;
    if (input instanceof Fragment) return { source: 'sql', node: operandNode(input, this.type, this.label) };
    if (typeof input === 'function') return { source: 'function', get: () => this.check(input()) };
    const value = this.type.copy(this.check(input));
    return { source: 'value', get: () => this.type.copy(value) };
  }
}

/** The table column that an expression stands for, also through an alias. Throws if it is not one. */
export function columnOf(expression: unknown, subject = 'This'): TableColumn {
  const column =
    expression instanceof Fragment && expression.node.kind === 'column' ? expression.node.column : undefined;
  if (column) return column;
  throw new SchemaError(`${subject} must be a column, such as artist.c.id, but is ${describeValue(expression)}.`);
}
