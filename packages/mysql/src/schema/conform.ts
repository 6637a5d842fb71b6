import { type DdlCompiler, type ForeignKeyDescription, sqlText, type TableDescription } from '@athanor/core';
import { isCollated, isUnbounded } from '../ddl.js';
import type { Server } from '../server.js';
import { literal } from '../syntax.js';
import { formatOptions, optionKey, parseOptions, settingIn } from '../table-options.js';
import { grammar } from './describe-table.js';
import { typeOf } from './types.js';

/** A column that is an `enum(…)` stays one, and needs no check. */
function keepEnumColumns(declared: TableDescription, live: TableDescription): TableDescription {
  let { columns, checks } = declared;
  for (const check of declared.checks) {
    const found = sqlText.enumOfCheck(check.sql, grammar);
    const isEnum = ({ columns: all }: TableDescription): boolean =>
      all.some(({ name, type }) => name === found?.column && type.family === 'enum');
    if (!found || !isEnum(live) || isEnum(declared)) continue;
    const sqlType = `enum(${found.values.map(literal).join(',')})`;
    columns = columns.map((column) =>
      column.name === found.column ? { ...column, sqlType, type: typeOf(sqlType) } : column,
    );
    checks = checks.filter((other) => other !== check);
  }
  return { ...declared, columns, checks };
}

/** Declared options change only what they name. A collation among them is also that of each column that names none. */
function withOptions(declared: TableDescription, live: TableDescription, ddl: DdlCompiler): TableDescription {
  if (declared.options === undefined) return { ...declared, collationName: live.collationName };
  const [old, given] = [parseOptions(live.options), parseOptions(declared.options)];
  const changed = [...given.settings].filter(([name, value]) => optionKey(value) !== optionKey(old.settings.get(name)));
  const recollated = changed.some(([name]) => name === 'charset' || name === 'collate');
  const kept = [...old.settings].filter(
    ([name]) => !recollated || given.settings.has(name) || !/^(charset|collate)$/.test(name),
  );
  const rest = optionKey(given.rest) === optionKey(old.rest) ? old.rest : given.rest;
  const named = settingIn(declared.options, 'collate');
  const columns = declared.columns.map((column) =>
    named && !column.collationName && isCollated(column.sqlType)
      ? { ...column, collationName: named, collation: ddl.collateClause(named) }
      : column,
  );
  const options = formatOptions({ settings: new Map([...kept, ...changed]), rest });
  return { ...declared, columns, options, collationName: named ?? live.collationName };
}

/** The two actions are one here, and a server reports only that which is not its own default. */
function withLiveActions(key: ForeignKeyDescription, live: TableDescription): ForeignKeyDescription {
  const old = live.foreignKeys.find((other) => other.columns.join() === key.columns.join());
  const action = (event: 'onDelete' | 'onUpdate'): typeof key.onDelete =>
    old && [old[event], key[event]].every((name) => name === 'restrict' || name === 'no action')
      ? old[event]
      : key[event];
  return { ...key, onDelete: action('onDelete'), onUpdate: action('onUpdate') };
}

/** MariaDB indexes a prefix of long text by itself. */
function withLivePrefixes({ indexes, columns }: TableDescription, live: TableDescription): TableDescription['indexes'] {
  const isLong = (name: string): boolean =>
    columns.some((column) => column.name === name && isUnbounded(column.sqlType));
  return indexes.map((index) => {
    const old = live.indexes.find(({ name, unique }) => name === index.name && !unique);
    const terms = index.terms.map((term, i) =>
      'column' in term && !term.prefix && isLong(term.column) ? { ...term, prefix: old?.terms[i]?.prefix } : term,
    );
    return { ...index, terms };
  });
}

/** A declared table as the server would make it, in the equivalent forms that `live` has. */
export function conform(
  declared: TableDescription,
  live: TableDescription | undefined,
  ddl: DdlCompiler,
  server: Server,
): TableDescription {
  const table = live ? withOptions(keepEnumColumns(declared, live), live, ddl) : declared;
  const isMariadb = server.kind === 'mariadb';
  return {
    ...table,
    columns: table.columns.map((column) => (column.computed && isMariadb ? { ...column, nullable: true } : column)),
    foreignKeys: table.foreignKeys.map((key) => (live ? withLiveActions(key, live) : key)),
    indexes: live && isMariadb ? withLivePrefixes(table, live) : table.indexes,
    primaryKey: table.primaryKey && { ...table.primaryKey, name: undefined },
  };
}
