import { StatementError } from '../errors.js';
import type { OrderingNode, RawNode } from './nodes.js';

const ENDING = /(?:(?<=^|[\s)])(asc|desc))?(?:\s+nulls\s+(first|last))?\s*$/i;

function flattened({ parts }: RawNode): RawNode['parts'] {
  return parts.flatMap((part) =>
    typeof part !== 'string' && part.kind === 'raw' && !isTyped(part) ? flattened(part) : [part],
  );
}

const isTyped = ({ type }: RawNode): boolean => type.family !== 'unknown';

/** The text of raw SQL that stands outside of all quotes and parentheses. */
function outermostText(parts: RawNode['parts']): string {
  let text = parts.map((part) => (typeof part === 'string' ? part : ' ? ')).join('');
  text = text.replace(/'[^']*'|"[^"]*"|`[^`]*`|--[^\n]*|\/\*.*?\*\//gs, ' ');
  for (let before = ''; before !== text; ) [before, text] = [text, text.replace(/\([^()]*\)/g, ' ')];
  return text;
}

/** Raw SQL as a term to sort by. A direction at its end is taken off, since the rest may be wrapped or repeated. */
export function rawOrdering(raw: RawNode): OrderingNode {
  const parts = flattened(raw);
  const textFrom = parts.findLastIndex((part) => typeof part !== 'string') + 1;
  const tail = parts.slice(textFrom).join('');
  const { index, 1: direction, 2: nulls } = ENDING.exec(tail) as RegExpExecArray;
  const rest = [...parts.slice(0, textFrom), tail.slice(0, index).trimEnd()];
  const ends = direction !== undefined || nulls !== undefined;
  if ((ends ? /(?<!\.)\b(asc|desc)\b|,/i : /(?<!\.)\b(asc|desc)\b/i).test(outermostText(rest))) {
    throw new StatementError(
      'orderBy() takes one term in each sql fragment. Pass several, each with .asc() or .desc().',
    );
  }
  return {
    kind: 'ordering',
    expression: ends ? { ...raw, parts: rest } : raw,
    direction: direction?.toLowerCase() === 'desc' ? 'desc' : 'asc',
    nulls: nulls?.toLowerCase() as OrderingNode['nulls'],
  };
}
