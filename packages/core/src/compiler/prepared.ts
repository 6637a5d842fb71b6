import { markAsOurs } from '@athanor/events/internal';
import type { Executable } from '../dialect/executor.js';
import { Shape } from '../dialect/shape.js';
import { ConfigurationError, describeValue, StatementError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';
import { Fragment } from '../model/operand.js';
import type { TableTranslation } from '../model/translation.js';
import type { CompiledStatement } from './compiled-statement.js';
import type { StatementCache } from './statement-cache.js';

/** A statement that is taken apart once, to be run many times with values for its placeholders, on any engine. */
export class Prepared<Row = unknown> implements Executable<Row> {
  static {
    markAsOurs(Prepared.prototype);
  }

  /** For types only. */
  declare readonly $row: Row;
  readonly node: StatementNode;
  /** @internal */
  readonly shape: Shape;
  #cache: StatementCache | undefined;
  #key: string | undefined;
  #compiled: CompiledStatement | undefined;

  constructor(node: StatementNode) {
    this.node = node;
    this.shape = new Shape(node);
  }

  /** @internal */
  compile(cache: StatementCache, translation: TableTranslation | undefined): CompiledStatement {
    if (translation && typeof translation.key !== 'string') {
      throw new ConfigurationError(
        'A table translation needs a string key, which keeps its statements apart in the cache.',
      );
    }
    if (!this.#compiled || this.#cache !== cache || this.#key !== translation?.key) {
      this.#compiled = cache.get(this.node, this.shape, translation);
      this.#cache = cache;
      this.#key = translation?.key;
    }
    return this.#compiled;
  }
}

const RUNNABLE: ReadonlySet<string> = new Set(['select', 'compound', 'insert', 'update', 'delete', 'raw']);

export function statementNode(statement: Executable): StatementNode {
  if (statement instanceof Prepared || (statement instanceof Fragment && RUNNABLE.has(statement.node.kind)))
    return statement.node;
  throw new StatementError(
    `Expected a statement, such as select() or sql\`...\`, but was given ${describeValue(statement)}.`,
  );
}

/** Readies a statement for many runs. It spares each the building and the look-up in the cache. */
export function prepare<Row>(statement: Executable<Row>): Prepared<Row> {
  return statement instanceof Prepared ? statement : new Prepared(statementNode(statement));
}
