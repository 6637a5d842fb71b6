import { type Node, type StatementEvent, type StatementNode, walk } from '@athanor/orm';
import type { Attributes } from '@opentelemetry/api';
import { defined } from './attributes.js';
import { withoutLiterals } from './literals.js';

const MAX_TEXT = 4096;

/** Raw SQL and the engine's own commands have no tree to say what they do, but their first word does. */
function operationOf({ node, sql }: StatementEvent): string | undefined {
  if (node && node.kind !== 'raw') return node.kind === 'compound' ? 'SELECT' : node.kind.toUpperCase();
  return /^\s*([a-z]+)\b(?!')/i.exec(sql)?.[1]?.toUpperCase();
}

function tableOf(node: Node | string | undefined): string | undefined {
  if (typeof node !== 'object') return undefined;
  switch (node.kind) {
    case 'table':
      return [node.table.schema, node.table.name].filter(Boolean).join('.');
    case 'select':
      return tableOf(node.from);
    case 'derived':
      return tableOf(node.query);
    case 'insert':
    case 'update':
    case 'delete':
      return tableOf(node.target);
    case 'raw':
      return node.parts.map(tableOf).find(Boolean);
    default:
      return undefined;
  }
}

function hasRawSql(root: StatementNode): boolean {
  let found = false;
  walk(root, ({ kind }) => {
    found ||= kind === 'raw';
    return !found;
  });
  return found;
}

/** What a statement does, in attributes that do not vary with its conditions. */
export function summaryOf(event: StatementEvent): Attributes {
  const [operation, table] = [operationOf(event), tableOf(event.node)];
  return defined({
    'db.query.summary': operation && table ? `${operation} ${table}` : operation,
    'db.operation.name': operation,
    'db.collection.name': table,
  });
}

/** The text to export. A built statement binds its values, so only raw SQL can have any in it. */
export function textOf({ node, sql }: StatementEvent, dialect: string, keepLiterals: boolean): string | undefined {
  const text = sql.slice(0, MAX_TEXT);
  return keepLiterals || !node || !hasRawSql(node) ? text : withoutLiterals(text, dialect);
}
