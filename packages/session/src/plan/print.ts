import { peekState } from '@athanor/mapper/internal';
import { push } from '../base/grouping.js';
import type { LinkEntry, Plan, PlanEntry } from '../contracts/plan.js';
import { PendingKey } from './draft/write.js';

type Entry = PlanEntry | LinkEntry;

const MAX_INDENT = 20;
const MAX_TEXT = 60;

const entriesOf = (plan: Plan): Entry[] => [...plan.inserts, ...plan.updates, ...plan.deletes, ...plan.links];

function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof PendingKey || value instanceof Date) return value.toJSON();
  return Array.isArray(value) ? value.map(plain) : value;
}

function show(value: unknown): string {
  const text = value instanceof PendingKey ? `<${value}>` : (JSON.stringify(plain(value)) ?? 'not loaded');
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

/** An entry's changes, with those of hidden columns masked, since plans end up in logs. */
function visibleChanges({ entity, changes }: PlanEntry): [string, { from: unknown; to: unknown }][] {
  const { mapper } = peekState(entity)!;
  const mask = (value: unknown): unknown => (value === undefined ? value : '[hidden]');
  return Object.entries(changes).map(([key, { from, to }]) =>
    mapper.columnAttribute(key).column.definition.hidden
      ? [key, { from: mask(from), to: mask(to) }]
      : [key, { from, to }],
  );
}

function headline(entry: Entry): string {
  if ('table' in entry) {
    const row = Object.entries(entry.values).map(([key, value]) => `${key}: ${show(value)}`);
    return `${entry.kind === 'insert' ? 'link' : 'unlink'} ${entry.table} (${row.join(', ')}), ${entry.reason}`;
  }
  if (entry.kind === 'delete') return `delete ${entry.label}, ${entry.reason}`;
  const changes = visibleChanges(entry).map(
    ([key, { from, to }]) => `${key}: ${entry.kind === 'update' ? `${show(from)} → ` : ''}${show(to)}`,
  );
  return `${entry.kind} ${entry.label.replace(/^new /, '')} (${changes.join(', ')}), ${entry.reason}`;
}

const databaseLines = ({ databaseDeletes }: Plan): string[] =>
  databaseDeletes.map(({ table, count }) => `the database deletes ${count} row${count === 1 ? '' : 's'} of ${table}`);

export function planAsTree(plan: Plan): string {
  const effects = new Map<Entry | undefined, Entry[]>();
  for (const entry of entriesOf(plan)) push(effects, entry.cause, entry);
  const lines: string[] = [];
  const stack = (effects.get(undefined) ?? []).map((entry): [Entry, number] => [entry, 0]).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [entry, depth] = next;
    lines.push('  '.repeat(Math.min(depth, MAX_INDENT)) + headline(entry));
    for (const effect of effects.get(entry)?.toReversed() ?? []) stack.push([effect, depth + 1]);
  }
  return lines.concat(databaseLines(plan)).join('\n') || 'nothing to write';
}

export function planAsJson(plan: Plan): unknown {
  const row = (entry: PlanEntry): object => ({
    entity: entry.label,
    changes: Object.fromEntries(
      visibleChanges(entry).map(([key, { from, to }]) => [key, { from: plain(from), to: plain(to) }]),
    ),
    reason: entry.reason,
    cause: entry.cause?.label,
  });
  const link = ({ kind, table, values, reason, cause }: LinkEntry): object => ({
    kind,
    table,
    values: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, plain(value)])),
    reason,
    cause: cause?.label,
  });
  const { inserts, updates, deletes, links, databaseDeletes } = plan;
  return {
    inserts: inserts.map(row),
    updates: updates.map(row),
    deletes: deletes.map(row),
    links: links.map(link),
    databaseDeletes,
  };
}

export function planAsMermaid(plan: Plan): string {
  const quoted = (text: string): string =>
    `"${text.replace(/["#&<>`\r\n]/g, (character) => `#${character.charCodeAt(0)};`)}"`;
  const ids = new Map(entriesOf(plan).map((entry, index) => [entry, `n${index}`]));
  const lines = [...ids].flatMap(([entry, id]) => [
    `  ${id}[${quoted(headline(entry))}]`,
    ...(entry.cause ? [`  ${ids.get(entry.cause)} --> ${id}`] : []),
  ]);
  return ['flowchart TD', ...lines, ...databaseLines(plan).map((line, index) => `  d${index}[(${quoted(line)})]`)].join(
    '\n',
  );
}
