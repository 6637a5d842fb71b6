import { extensions, type Registry } from '@athanor/registry';
import { checkOptions } from '../check-options.js';
import type { Dialect } from '../dialect/dialect.js';
import { compileRules, pluginRules } from '../dialect/extension-points.js';
import { reconnectVariant } from '../dialect/learnt-facts.js';
import { Shape } from '../dialect/shape.js';
import type { PlaceholderValues } from '../dialect/slots.js';
import { ConfigurationError } from '../errors.js';
import type { StatementNode } from '../model/nodes.js';
import type { TableTranslation } from '../model/translation.js';
import { CompiledStatement, ruleChain } from './compiled-statement.js';

/** A statement as it is sent. */
export interface CompiledSql {
  readonly sql: string;
  readonly params: readonly unknown[];
}

/** What SQL is written for: a dialect, or an engine or database, whose plugins then apply. */
export type SqlTarget = Dialect | { readonly dialect: Dialect; readonly registry?: Registry };

/** Options of `toSQL`. */
export interface ToSqlOptions {
  readonly values?: PlaceholderValues | undefined;
  readonly translate?: TableTranslation | undefined;
}

export function toSQL(node: StatementNode, target: SqlTarget, options: ToSqlOptions = {}): CompiledSql {
  checkOptions('toSQL()', options, ['values', 'translate']);
  if (!target) throw new ConfigurationError('toSQL() needs an engine or a dialect to write the SQL for.');
  const { dialect, registry = extensions } = 'dialect' in target ? target : { dialect: target };
  const rules = ruleChain(reconnectVariant(dialect), pluginRules(registry.all(compileRules), dialect));
  const shape = new Shape(node);
  const { sql, params } = new CompiledStatement(node, shape, dialect, rules, options.translate).bind(
    shape.bound,
    options.values,
  );
  return { sql, params };
}
