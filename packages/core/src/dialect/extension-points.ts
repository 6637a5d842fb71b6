import { defineExtensionPoint, type ExtensionPoint, type Registry } from '@athanor/registry';
import { ConfigurationError } from '../errors.js';
import type { CompileRules } from './compiler.js';
import type { Dialect } from './dialect.js';

/** Opens URLs of some schemes. */
export interface DialectFinder {
  /** In lower case, without the colon. */
  readonly schemes: readonly string[];
  open(url: string): Dialect;
}

/** The dialects that a `url` can name. */
export const dialects: ExtensionPoint<DialectFinder> = defineExtensionPoint('dialects');

/** Compile rules, for one dialect or for all. */
export interface CompileRuleSet {
  readonly dialect?: string;
  readonly rules: CompileRules;
}

/** Gives SQL to new kinds of node, or other SQL to built-in ones. These are asked before the dialect's own rules. */
export const compileRules: ExtensionPoint<CompileRuleSet> = defineExtensionPoint('compileRules');

export function dialectFor(url: string, registry: Registry): Dialect {
  const scheme = /^\s*([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase();
  if (!scheme)
    throw new ConfigurationError('The database URL must begin with a scheme, as in scheme://host/name.', 'INVALID_URL');
  const finders = registry.all(dialects);
  const finder = finders.find(({ schemes }) => schemes.includes(scheme));
  if (finder) return finder.open(url.trim());
  const known = finders.flatMap(({ schemes }) => schemes).join(', ') || 'none';
  throw new ConfigurationError(
    `No installed dialect opens "${scheme}:" URLs (installed: ${known}). Pass the dialect package's plugin in plugins.`,
    'UNKNOWN_DIALECT',
  );
}

/** The plugins' rules for a dialect. Those that name it come before those for all. */
export function pluginRules(sets: readonly CompileRuleSet[], dialect: Dialect): CompileRules[] {
  return [dialect.name, undefined].flatMap((name) =>
    sets.filter((set) => set.dialect === name).map(({ rules }) => rules),
  );
}
