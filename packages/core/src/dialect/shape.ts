import { StatementError } from '../errors.js';
import type { ListNode, Node, ParamNode, PlaceholderNode } from '../model/nodes.js';
import { checkDepth, isTreeData } from '../model/traverse.js';
import { ColumnType } from '../types/column-type.js';

/** A node whose value is not part of its statement's shape. */
export type BoundNode = ParamNode | PlaceholderNode | ListNode;

/** How many nodes a statement may have. A list is one node, however long. */
export const MAX_NODES = 300_000;

// Marks that no field of a node can equal, so that two different trees never give the same tokens.
const OPEN = Symbol('open');
const CLOSE = Symbol('close');
const REPEAT = Symbol('repeat');

/** A statement taken apart into all that decides its SQL, and the nodes that hold its values. */
export class Shape {
  readonly tokens: unknown[] = [];
  readonly bound: BoundNode[] = [];
  #positions: Map<BoundNode, number> | undefined;
  #nodes = 0;
  #inOrdering = false;

  constructor(root: Node) {
    this.#node(root, 0);
  }

  /** Where a node is among `bound`, or -1. */
  positionOf(node: BoundNode): number {
    return this.#positions ? (this.#positions.get(node) ?? -1) : this.bound.indexOf(node);
  }

  #value(value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) {
      this.tokens.push(value);
    } else if (Array.isArray(value)) {
      this.tokens.push(OPEN, value.length);
      for (let i = 0; i < value.length; i++) this.#value(value[i], depth);
    } else if (value instanceof ColumnType) {
      this.tokens.push(value.key);
    } else if (!isTreeData(value)) {
      this.tokens.push(value);
    } else if (typeof value.kind === 'string') {
      this.#node(value as unknown as Node, depth + 1);
    } else {
      this.#fields(value, depth);
    }
  }

  /** Takes every field without knowing them, so that none can be forgotten, nor any of a plugin's node. */
  #fields(data: object, depth: number): void {
    this.tokens.push(OPEN);
    for (const field in data) {
      const value = (data as Record<string, unknown>)[field];
      if (value === undefined) continue;
      this.tokens.push(field);
      this.#value(value, depth);
    }
    this.tokens.push(CLOSE);
  }

  #node(node: Node, depth: number): void {
    checkDepth(depth);
    if (++this.#nodes > MAX_NODES) {
      throw new StatementError(
        `The statement has more than ${MAX_NODES} parts. Use in() for a long list, or split it.`,
        'STATEMENT_TOO_LARGE',
      );
    }
    const { tokens } = this;
    switch (node.kind) {
      case 'column':
        if (node.column?.type === node.type && node.column.name === node.name) tokens.push(node.column, node.qualifier);
        else this.#fields(node, depth);
        break;
      case 'table':
        // Columns that are added to a table later may bring an onUpdate.
        tokens.push(node.table, node.table.columns.length, node.alias);
        break;
      case 'param':
        if (this.#isFirstUse(node)) tokens.push(OPEN, 'param', node.type.key, node.produce);
        // The SQL of a term to sort by depends on whether it can be null.
        if (this.#inOrdering) tokens.push(node.value === null);
        break;
      case 'placeholder':
        if (this.#isFirstUse(node)) tokens.push(OPEN, 'placeholder', node.type.key);
        if (this.#inOrdering) tokens.push(node.nullable);
        break;
      case 'ordering': {
        const outer = this.#inOrdering;
        this.#inOrdering = true;
        this.#fields(node, depth);
        this.#inOrdering = outer;
        break;
      }
      case 'list':
        if (this.#isFirstUse(node))
          this.#fields({ kind: 'list', types: node.types, tuples: node.tuples, column: node.column }, depth);
        break;
      default:
        this.#fields(node, depth);
    }
  }

  /** A node that is used twice is one parameter, so which uses share a node is part of the shape. */
  #isFirstUse(node: BoundNode): boolean {
    const position = this.positionOf(node);
    if (position >= 0) {
      this.tokens.push(REPEAT, position);
      return false;
    }
    this.#positions?.set(node, this.bound.length);
    if (this.bound.push(node) === 32) this.#positions = new Map(this.bound.map((known, i) => [known, i]));
    return true;
  }
}
