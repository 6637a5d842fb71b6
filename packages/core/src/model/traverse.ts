import { StatementError } from '../errors.js';
import type { Node } from './nodes.js';

/** How deeply a statement may nest. Chains of `and` or `or` are flat, and count as one level. */
export const MAX_DEPTH = 250;

export function checkDepth(depth: number): void {
  if (depth <= MAX_DEPTH) return;
  throw new StatementError(
    `The statement nests more than ${MAX_DEPTH} levels deep. Flatten it, or split it in several.`,
    'STATEMENT_TOO_DEEP',
  );
}

/** Whether a field is part of the tree. Tables, columns and types are class instances, and so are not. */
export function isTreeData(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

// A bound value may be JSON that looks like a node, so nothing descends into one.
const holdsValues = (kind: unknown): boolean => kind === 'param' || kind === 'list';

/** Visits a node and all below it, parents first. Return false to skip what is below a node. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const step = (value: unknown, depth: number): void => {
    if (Array.isArray(value)) {
      for (const item of value) step(item, depth);
    } else if (isTreeData(value)) {
      const isNode = typeof value.kind === 'string';
      checkDepth(depth);
      if (isNode && (visit(value as unknown as Node) === false || holdsValues(value.kind))) return;
      for (const field in value) step(value[field], isNode ? depth + 1 : depth);
    }
  };
  step(root, 0);
}

/**
 * Rebuilds a tree, children first. `replace` gets each node, with its children already replaced, and returns
 * a node or undefined to keep it. Where `enter` returns false, a node and all below it are left alone.
 * Unchanged parts keep their identity, and a node that is used twice is replaced once.
 */
export function transform<N extends Node>(
  root: N,
  replace: (node: Node) => Node | undefined,
  enter?: (node: Node) => boolean,
): N {
  const done = new Map<unknown, unknown>();
  const rebuild = (data: Record<string, unknown>, depth: number): Record<string, unknown> => {
    let copy = data;
    for (const field in data) {
      const next = step(data[field], depth);
      if (next !== data[field]) copy = { ...copy, [field]: next };
    }
    return copy;
  };
  const step = (value: unknown, depth: number): unknown => {
    if (Array.isArray(value)) {
      const items = value.map((item) => step(item, depth));
      return items.some((item, i) => item !== value[i]) ? items : value;
    }
    if (!isTreeData(value)) return value;
    if (typeof value.kind !== 'string') return rebuild(value, depth);
    if (done.has(value)) return done.get(value);
    checkDepth(depth);
    if (enter?.(value as unknown as Node) === false) return value;
    const node = (holdsValues(value.kind) ? value : rebuild(value, depth + 1)) as unknown as Node;
    const result = replace(node) ?? node;
    done.set(value, result);
    return result;
  };
  return step(root, 0) as N;
}

/** A node with each of its children replaced, for a rewrite that goes from the top down. */
export function withChildren<N extends Node>(node: N, replace: (child: Node) => Node): N {
  const field = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(field);
    if (!isTreeData(value)) return value;
    return typeof value.kind === 'string' ? replace(value as unknown as Node) : fields(value);
  };
  const fields = (data: object): unknown =>
    Object.fromEntries(Object.entries(data).map(([name, value]) => [name, field(value)]));
  return holdsValues(node.kind) || node.kind === 'placeholder' ? node : (fields(node) as N);
}

/** Whether a tree has a node that passes a test. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= test(node);
    return !found;
  });
  return found;
}
