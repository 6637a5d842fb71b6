import { effectiveType, type ForeignKeyDescription, type IndexDescription, type Lexicon } from '@athanor/core';
import { defaultSource, type TypeWriter } from './column-source.js';
import { columnsSource, type Model } from './model.js';
import { Names } from './naming.js';
import { commentSource, type Imports, listSource, objectSource, quoted } from './source-text.js';

/** What all the models of one file share. */
export interface FileContext {
  readonly imports: Imports;
  readonly types: TypeWriter;
  readonly lexicon: Lexicon;
}

const NOTES = {
  entity: undefined,
  link: 'A link table.',
  keyless: 'It has no primary key, so it is a table to query and not an entity.',
  view: 'A view. As an alias it can be selected from, and is never created or migrated.',
};

const indent = (lines: readonly string[]): string =>
  lines.map((line) => `  ${line.replaceAll('\n', '\n  ')},\n`).join('');

/** The source of one class or table, and what it had to leave out. */
export function modelSource(
  model: Model,
  { imports, types, lexicon }: FileContext,
): { source: string; omitted: string[] } {
  const { table, keys, references } = model;
  const keysOf = (columns: readonly string[]): string => listSource(columns.map((name) => keys.get(name)!));
  /** A name that is the one Athanor would give need not be written. */
  const nameSource = (name: string | undefined, columns: readonly string[], suffix: string): string | undefined =>
    name === undefined || name === [table.name, ...columns, suffix].join('_') ? undefined : quoted(name);
  const keyOptions = ({
    name,
    columns,
    onDelete,
    onUpdate,
  }: ForeignKeyDescription): Record<string, string | false | undefined> => ({
    name: nameSource(name, columns, 'fkey'),
    onDelete: onDelete !== 'no action' && quoted(onDelete),
    onUpdate: onUpdate !== 'no action' && quoted(onUpdate),
  });
  const plainColumns = ({ terms }: IndexDescription): string[] =>
    terms.flatMap((term) => ('column' in term && !term.descending ? [term.column] : []));

  const inlined = new Set<unknown>();
  const inline = <T>(items: readonly T[], fits: (item: T) => boolean): T | undefined => {
    const found = items.find(fits);
    inlined.add(found);
    return found;
  };
  const primaryKey = table.primaryKey?.columns ?? [];
  const columns = table.columns.map((column) => {
    const { name, computed } = column;
    const effective = effectiveType(table, column, lexicon);
    // As an enum, a member that the column is too short for would ask for a wider one.
    const tooLong = effective.type.details.values?.some(
      ({ length }) => length > (column.type.details.length ?? Infinity),
    );
    const { type, check } = tooLong ? { type: column.type, check: undefined } : effective;
    inlined.add(check);
    const alone = (names: readonly string[]): boolean => names.length === 1 && names[0] === name;
    const reference = inline(references, ({ key }) => alone(key.columns));
    const target = reference && [
      `() => ${columnsSource(reference.target, reference.key.targetColumns)}`,
      objectSource(keyOptions(reference.key)),
    ];
    const modifiers = [
      keys.get(name) !== name && `named(${quoted(name)})`,
      alone(primaryKey) && 'primaryKey()',
      column.autoIncrement && 'generated()',
      column.nullable && 'nullable()',
      inline(table.uniques, (item) => alone(item.columns) && !nameSource(item.name, [name], 'key')) && 'unique()',
      inline(
        table.indexes,
        (item) =>
          item.terms.length === 1 &&
          alone(plainColumns(item)) &&
          !item.unique &&
          !item.where &&
          !item.statement &&
          !nameSource(item.name, [name], 'idx'),
      ) && 'index()',
      column.default !== undefined && `default(${defaultSource(column, type, lexicon, imports)})`,
      computed && `computed(${imports.sql(computed.sql)}${computed.stored ? '' : ', { stored: false }'})`,
      target && `references(${target.filter(Boolean).join(', ')})`,
    ];
    return `${keys.get(name)}: ${[types.source(type), ...modifiers.filter(Boolean)].join('.')}`;
  });

  const rest = <T>(items: readonly T[]): T[] => items.filter((item) => !inlined.has(item));
  const indexes = rest(table.indexes).filter(({ statement }) => statement === undefined);
  const indexSources = indexes.map(({ name, unique, where, terms }) => {
    const on = terms.map((term) => {
      if (!('column' in term)) return `${imports.sql(term.sql)}${term.descending ? '.desc()' : ''}`;
      return term.descending ? `c.${keys.get(term.column)}.desc()` : quoted(keys.get(term.column)!);
    });
    return objectSource({
      name: quoted(name),
      on: `[${on.join(', ')}]`,
      unique: unique && 'true',
      where: where && imports.sql(where),
    })!;
  });
  const usesColumns = indexes.some(({ terms }) => terms.some((term) => 'column' in term && term.descending));
  const uniques = rest(table.uniques).map(({ name, columns: names }) => {
    const own = nameSource(name, names, 'key');
    return own ? objectSource({ name: own, columns: keysOf(names) })! : keysOf(names);
  });
  const foreignKeys = rest(references).map(
    ({ key, target }) =>
      objectSource({
        columns: keysOf(key.columns),
        references: `() => ${columnsSource(target, key.targetColumns)}`,
        ...keyOptions(key),
      })!,
  );
  const checkNames = new Names('keys');
  const checks = rest(table.checks).map(
    ({ name, sql }) => `${quoted(checkNames.take(name ?? `${table.name}_check`))}: ${imports.sql(sql)}`,
  );
  const options = [
    table.schema !== undefined && `schema: ${quoted(table.schema)}`,
    primaryKey.length > 1 && `primaryKey: ${keysOf(primaryKey)}`,
    uniques.length > 0 && `unique: [${uniques.join(', ')}]`,
    foreignKeys.length > 0 && `foreignKeys: [\n${indent(foreignKeys)}]`,
    indexSources.length > 0 && `indexes: ${usesColumns ? '(c) => ' : ''}[\n${indent(indexSources)}]`,
    checks.length > 0 && `checks: {\n${indent(checks)}}`,
  ].filter((option) => option !== false);

  const omitted = [
    ...table.indexes.flatMap(({ statement }) => statement ?? []),
    ...table.foreignKeys
      .filter((key) => !references.some((reference) => reference.key === key))
      .map(
        (key) =>
          `the foreign key of ${table.name} (${key.columns.join(', ')}) to ${key.target.name}, whose target is missing or does not fit`,
      ),
  ];
  const args = [
    quoted(table.name),
    `{\n${indent([...columns, ...model.relationships])}}`,
    options.length > 0 ? `{\n${indent(options)}}` : undefined,
  ];
  const declaration =
    model.role === 'entity'
      ? `export class ${model.name} extends ${imports.call('entity', ...args)} {}`
      : `export const ${model.name} = ${imports.call('table', ...args)}${model.role === 'view' ? `.as(${quoted(table.name)})` : ''};`;
  const notes = [NOTES[model.role], ...omitted.map((text) => `Not declared, and left alone by migrations: ${text}`)];
  return { source: [...notes.flatMap((note) => (note ? [commentSource(note)] : [])), declaration].join('\n'), omitted };
}
