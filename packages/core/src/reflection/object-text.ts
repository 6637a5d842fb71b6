import type { TablePlace } from './description.js';
import { keywordOf, type Lexicon, type SqlToken, splitAtCommas, textOf, tokenize } from './sql-text.js';

/** A name in a statement. */
export interface WrittenName extends TablePlace {
  /** As it is written there, with its schema. */
  readonly text: string;
}

/** What a statement makes, as far as its first words tell. */
export interface ObjectHead extends WrittenName {
  /** As `drop` calls it, or `setting` for an `alter table` that makes nothing with a name. */
  readonly kind: string;
  /** The table of a trigger, policy, rule, index, constraint or setting. */
  readonly table?: WrittenName | undefined;
  /** The table that it is a partition of. */
  readonly partitionOf?: WrittenName | undefined;
  /** The parameters of a routine, without their defaults. */
  readonly parameters?: readonly string[] | undefined;
  readonly replaces: boolean;
}

// biome-ignore format: a list of words
const KINDS = [
  'materialized view', 'view', 'function', 'procedure', 'aggregate', 'event trigger', 'trigger', 'policy', 'rule', 'index',
  'foreign table', 'table', 'extension', 'schema', 'domain', 'type', 'sequence', 'collation', 'statistics', 'event',
  'text search configuration', 'text search dictionary', 'publication',
].map((kind) => kind.split(' '));

const ROUTINES: readonly string[] = ['function', 'procedure', 'aggregate'];
/** The word before the table, for the kinds that have one. */
const TABLE_WORDS: Readonly<Record<string, string>> = { trigger: 'on', policy: 'on', index: 'on', rule: 'to' };

/** Takes a name off the front of some tokens, with the words that may stand before it. */
function takeName(tokens: SqlToken[]): WrittenName {
  while (['if', 'not', 'exists', 'only', 'concurrently'].includes(keywordOf(tokens[0]))) tokens.shift();
  const parts = tokens.splice(0, tokens[1]?.text === '.' ? 3 : 1);
  return {
    schema: parts.length > 1 ? parts[0]!.value : undefined,
    name: parts.at(-1)?.value ?? '',
    text: textOf(parts),
  };
}

function parametersIn(group: SqlToken): string[] {
  return splitAtCommas(group.children).map((run) => {
    const fallback = run.findIndex((token) => token.text === '=' || keywordOf(token) === 'default');
    return textOf(fallback < 0 ? run : run.slice(0, fallback));
  });
}

function createdBy(tokens: SqlToken[]): ObjectHead | undefined {
  const kindAt = (at: number): string[] | undefined =>
    KINDS.find((words) => words.every((word, i) => keywordOf(tokens[at + i]) === word));
  const at = tokens.findIndex((token, i) => token.kind === 'group' || kindAt(i));
  const kind = kindAt(at)?.join(' ');
  if (!kind) return undefined;
  const rest = tokens.slice(at + kind.split(' ').length);
  const name = takeName(rest);
  const tableAt = rest.findIndex((token) => keywordOf(token) === TABLE_WORDS[kind]);
  return {
    kind,
    ...name,
    table: tableAt < 0 ? undefined : takeName(rest.slice(tableAt + 1)),
    partitionOf:
      keywordOf(rest[0]) === 'partition' && keywordOf(rest[1]) === 'of' ? takeName(rest.slice(2)) : undefined,
    parameters: ROUTINES.includes(kind) && rest[0]?.kind === 'group' ? parametersIn(rest[0]) : undefined,
    replaces: keywordOf(tokens[2]) === 'replace',
  };
}

function addedBy(tokens: SqlToken[]): ObjectHead {
  const rest = tokens.slice(2);
  const table = takeName(rest);
  if (keywordOf(rest[0]) === 'add' && keywordOf(rest[1]) === 'constraint')
    return { kind: 'constraint', ...takeName(rest.slice(2)), table, replaces: false };
  return { kind: 'setting', name: textOf(rest), text: textOf(rest), table, replaces: false };
}

/** What a `create` or an `alter table` makes. Undefined for any other statement. */
export function headOf(statement: string, lexicon: Lexicon): ObjectHead | undefined {
  const tokens = tokenize(statement, lexicon);
  if (keywordOf(tokens[0]) === 'create') return createdBy(tokens);
  return keywordOf(tokens[0]) === 'alter' && keywordOf(tokens[1]) === 'table' ? addedBy(tokens) : undefined;
}

/** The schema that an object is in, or is. Undefined for the connection's own. */
export function schemaOf({ kind, name, schema, table }: ObjectHead, defaultSchema: string): string | undefined {
  const found = kind === 'schema' ? name : (schema ?? table?.schema);
  return found === defaultSchema ? undefined : found;
}

/** Equal for two statements that make the same object, or overloads of one routine. */
export function identityOf(head: ObjectHead, defaultSchema: string): string {
  // An index is named within its schema, and an extension within the database.
  const table = head.kind === 'index' ? undefined : head.table?.name;
  const schema = head.kind === 'extension' ? undefined : schemaOf(head, defaultSchema);
  return JSON.stringify([head.kind, schema, table, head.name]).toLowerCase();
}

/** Makes the test of whether some SQL mentions a name. It looks into strings too, where a function has its body. */
export function mentionsIn(texts: readonly string[]): (place: TablePlace, defaultSchema: string) => boolean {
  const source = texts.join(' ').toLowerCase();
  const words = new Set(source.match(/[\p{L}\p{N}_]+/gu));
  const has = (name: string): boolean =>
    /^[\p{L}\p{N}_]+$/u.test(name) ? words.has(name.toLowerCase()) : source.includes(name.toLowerCase());
  return ({ schema, name }, defaultSchema) =>
    has(name) && (schema === undefined || schema === defaultSchema || has(schema));
}
