import type { ExecuteOptions, Executor } from '../dialect/executor.js';
import type { StatementNode } from '../model/nodes.js';
import { hasRawSql, rawTextOf } from './raw-text.js';
import { isSelect, onlyReads, takesLocks } from './statement-kinds.js';

/** Keywords and common functions before a parenthesis. They change nothing on any database, so nobody is asked. */
const HARMLESS: ReadonlySet<string> = new Set(
  `select from join on using where and or not in exists any all some as by having over filter group partition union
  intersect except case when then else between like distinct values row array lateral limit offset is
  cast convert char varchar decimal numeric coalesce nullif ifnull if greatest least
  count sum avg min max row_number rank dense_rank ntile lag lead first_value last_value
  lower upper length char_length concat substr substring trim replace left right abs round floor ceil
  now extract date date_trunc`.split(/\s+/),
);

const CALL = /(?:"((?:[^"]|"")+)"|`([^`]+)`|(?<![\p{L}\d_$])([\p{L}\d_$]+))(?:\s|\/\*.*?\*\/|(?:--|#)[^\n]*\n)*\(/gsu;
const ASSIGNS = /\binto\b|@\w+\s*:=|\bnext\s+value\s+for\b/i;

function unknownFunctionsIn(text: string): string[] {
  const names = Array.from(text.matchAll(CALL), ([, quoted, ticked, bare]) =>
    (quoted?.replaceAll('""', '"') ?? ticked ?? (bare as string)).toLowerCase(),
  );
  return [...new Set(names)].filter((name) => !HARMLESS.has(name));
}

/** Whether the raw SQL of a statement calls a function that is not known to be harmless. */
export function callsUnknownFunction(node: StatementNode): boolean {
  return unknownFunctionsIn(rawTextOf(node)).length > 0;
}

/** Whether a statement is a built select that leaves nothing behind if it runs outside of a transaction. */
export function isSurelyHarmless(node: StatementNode): boolean {
  return node.kind !== 'raw' && isSelect(node) && !hasRawSql(node);
}

/** Whether a statement may write, lock or set something. The database is asked about functions that raw SQL calls. */
export async function hasSideEffects(
  executor: Pick<Executor, 'dialect' | 'run'>,
  node: StatementNode,
  { signal, timeout }: ExecuteOptions = {},
): Promise<boolean> {
  if (!onlyReads(node) || takesLocks(node)) return true;
  const { catalog } = executor.dialect;
  if (!catalog.functionsWithEffects) return false;
  const text = rawTextOf(node);
  if (ASSIGNS.test(text)) return true;
  const names = unknownFunctionsIn(text);
  return (
    names.length > 0 && (await executor.run(catalog.functionsWithEffects(names), { signal, timeout })).rowCount > 0
  );
}
