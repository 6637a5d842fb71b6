import type { CompileRules } from '../dialect/compiler.js';
import type { Dialect } from '../dialect/dialect.js';
import type { Shape } from '../dialect/shape.js';
import type { StatementNode } from '../model/nodes.js';
import type { TableTranslation } from '../model/translation.js';
import { CompiledStatement } from './compiled-statement.js';

/** A longer shape is compiled each time: it is rare, and would push out many others. */
const MAX_SHAPE_TOKENS = 20_000;
/** The size of a generation. At about 100 tokens for a query, that is a few thousand of them. */
const GENERATION_TOKENS = 200_000;

/** A radix tree of shapes. Finding one compares its tokens by identity, and builds no string. */
interface Branch {
  tokens: readonly unknown[];
  children: Map<unknown, Branch> | undefined;
  compiled: CompiledStatement | undefined;
}

const branch = (tokens: readonly unknown[], compiled?: CompiledStatement): Branch => ({
  tokens,
  children: undefined,
  compiled,
});

function find(root: Branch, key: unknown, tokens: readonly unknown[]): CompiledStatement | undefined {
  let node = root.children?.get(key);
  let at = 0;
  while (node) {
    const run = node.tokens;
    for (let i = 0; i < run.length; i++) if (run[i] !== tokens[at++]) return undefined;
    if (at >= tokens.length) return at === tokens.length ? node.compiled : undefined;
    node = node.children?.get(tokens[at]);
  }
  return undefined;
}

function store(root: Branch, key: unknown, tokens: readonly unknown[], compiled: CompiledStatement): void {
  let parent = root;
  let edge = key;
  let at = 0;
  for (;;) {
    parent.children ??= new Map();
    const node = parent.children.get(edge);
    if (!node) return void parent.children.set(edge, branch(tokens.slice(at), compiled));
    let shared = 0;
    while (shared < node.tokens.length && at + shared < tokens.length && node.tokens[shared] === tokens[at + shared])
      shared++;
    if (shared < node.tokens.length) {
      const rest = { ...node, tokens: node.tokens.slice(shared) };
      Object.assign(node, branch(node.tokens.slice(0, shared)), { children: new Map([[rest.tokens[0], rest]]) });
    }
    at += shared;
    if (at === tokens.length) return void Object.assign(node, { compiled });
    [parent, edge] = [node, tokens[at]];
  }
}

/** Compiled statements by shape. It keeps two generations, so a shape that is still in use is never compiled again. */
export class StatementCache {
  readonly dialect: Dialect;
  readonly rules: readonly CompileRules[];
  #young = branch([]);
  #old = branch([]);
  #size = 0;

  constructor(dialect: Dialect, rules: readonly CompileRules[]) {
    this.dialect = dialect;
    this.rules = rules;
  }

  get(node: StatementNode, shape: Shape, translation: TableTranslation | undefined): CompiledStatement {
    const { tokens } = shape;
    const key = translation?.key;
    const known = find(this.#young, key, tokens);
    if (known) return known;
    const compiled =
      find(this.#old, key, tokens) ?? new CompiledStatement(node, shape, this.dialect, this.rules, translation);
    // The text of raw SQL is one token, however long.
    const size = tokens.reduce<number>(
      (sum, token) => sum + (typeof token === 'string' ? 1 + (token.length >> 5) : 1),
      50,
    );
    if (size > MAX_SHAPE_TOKENS) return compiled;
    this.#size += size;
    if (this.#size > GENERATION_TOKENS) [this.#old, this.#young, this.#size] = [this.#young, branch([]), size];
    store(this.#young, key, tokens, compiled);
    return compiled;
  }
}
