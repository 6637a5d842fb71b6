import type { Node, StatementNode } from '../model/nodes.js';
import { walk } from '../model/traverse.js';

function textOf(part: string | Node): string {
  if (typeof part === 'string') return part;
  if (part.kind === 'raw') return part.parts.map(textOf).join('');
  if (part.kind === 'identifier') return `"${part.names.at(-1)?.replaceAll('"', '""')}"`;
  // A statement within raw SQL shows as its verb.
  return ['select', 'insert', 'update', 'delete'].includes(part.kind) ? ` ${part.kind} ` : ' ? ';
}

/** Only what every database takes for a string or a comment. MySQL runs what stands in a comment that begins with `!`. */
const INERT = /("[^"]*"|`[^`]*`)|'[^']*'|--\s[^\n]*|\/\*(?!M?!)(?:(?!\/\*)[\s\S])*?\*\//g;

/** After a backslash, a dollar quote or a hash, the databases disagree on where a string ends, so nothing is left out. */
const withoutInertText = (text: string): string =>
  /\\'|\$\w*\$|#/.test(text) ? text : text.replace(INERT, (_, name: string | undefined) => name ?? ' ');

/** The text of a raw statement, without its strings and comments. */
export const ownTextOf = (node: StatementNode): string => withoutInertText(textOf(node));

/** The same of all the raw SQL within a statement or an expression. */
export function rawTextOf(root: Node): string {
  const texts: string[] = [];
  const inner = new Set<Node | string>();
  walk(root, (node) => {
    if (node.kind !== 'raw') return;
    if (!inner.has(node)) texts.push(ownTextOf(node));
    for (const part of node.parts) inner.add(part);
  });
  return texts.join(';');
}

export const hasRawSql = (root: Node): boolean => rawTextOf(root).trim() !== '';
