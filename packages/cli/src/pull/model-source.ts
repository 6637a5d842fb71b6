import { type CheckDescription, type ColumnDescription, effectiveType, type TableDescription } from '@athanor/core';
import { type ColumnType, enumOf } from '@athanor/orm';
import { defaultSource } from './column-source.js';
import { indexSource, keySource, referenceOptions } from './constraint-source.js';
import type { FileContext } from './file-context.js';
import { columnsSource, type Model, type Reference } from './model.js';
import { Names } from './naming.js';
import { commentSource, listSource, objectSource, optionsSource, quoted, valueSource } from './source-text.js';

const NOTES = {
  entity: undefined,
  link: 'A link table.',
  keyless: 'It has no primary key, so it is a table to query and not an entity.',
  view: 'A view. This alias is for selecting from it, and an SQL object creates it.',
};

const indent = (lines: readonly string[]): string =>
  lines.map((line) => `  ${line.replaceAll('\n', '\n  ')},\n`).join('');

/** A column's type. Text that a check holds to a list is an enum, which then declares that check. */
function declaredType(
  table: TableDescription,
  column: ColumnDescription,
  { lexicon, ddl, dialect }: FileContext,
): { type: ColumnType; check?: CheckDescription } {
  const { type, check } = effectiveType(table, column, lexicon);
  const { length = Infinity, fixed, native } = column.type.details;
  const members = type.details.values ?? [];
  // As an enum, a member that is too long would ask for a wider column, and one that is padded could not be read.
  if (!check || native || members.some((member) => (fixed ? member.length !== length : member.length > length)))
    return { type: column.type };
  const isUsualName = check.name === undefined || check.name === `${table.name}_${column.name}_check`;
  const declared = enumOf(members, { check: isUsualName ? undefined : check.name });
  const isUsualType = ddl.typeName(type) === column.sqlType.toLowerCase();
  return { type: (isUsualType ? declared : declared.storedAs({ [dialect]: column.sqlType })).definition.type, check };
}

/** Whether a column refers to a key that has a collation of its own, and lacks one itself. */
export function lacksTargetCollation({ references }: Model, { name, collationName, type }: ColumnDescription): boolean {
  const targetOf = ({ key, target }: Reference): ColumnDescription | undefined =>
    target.table.columns.find((other) => other.name === key.targetColumns[key.columns.indexOf(name)]);
  const isText = type.family === 'text' || type.family === 'varchar';
  return isText && !collationName && references.some((reference) => targetOf(reference)?.collationName);
}

/** A foreign key that names no collation would be given its target's. */
function collationOf(model: Model, column: ColumnDescription, { dialect }: FileContext): string | undefined {
  if (lacksTargetCollation(model, column)) return dialect === 'sqlite' ? 'binary' : 'default';
  return column.collation && column.collationName;
}

function numberingSource({ numbering = {} }: ColumnDescription): string {
  const { identity, sequence, start, increment } = numbering;
  return optionsSource({ identity: identity === 'always' ? identity : undefined, sequence, start, increment }) ?? '';
}

function computedSource({ computed }: ColumnDescription, { imports, dialect }: FileContext): string | undefined {
  const virtual = dialect === 'postgres' ? ', { virtual: true }' : ', { stored: false }';
  return computed && `computed(${imports.sql(computed.sql)}${computed.stored ? '' : virtual})`;
}

/** What a table has that its declaration does not say. */
function omissionsOf({ table, references }: Model): string[] {
  const checks = table.checks.flatMap(({ clause }) => clause ?? []);
  const clausesOf = ({ extra = '' }: ColumnDescription): string =>
    checks.reduce((text, check) => text.replace(check, ''), extra).trim();
  return [
    ...table.indexes.flatMap(({ statement }) => statement ?? []),
    ...table.columns.filter(clausesOf).map((column) => `${clausesOf(column)}, of ${table.name}.${column.name}`),
    ...table.foreignKeys.flatMap((key) => {
      const subject = `the foreign key of ${table.name} (${key.columns.join(', ')}) to ${key.target.name}`;
      if (!references.some((reference) => reference.key === key))
        return [`${subject}, whose target is missing or is no declared table`];
      return key.extra ? [`${key.extra}, of ${subject}`] : [];
    }),
  ];
}

/** The source of one class or table, and what it had to leave out. */
export function modelSource(model: Model, context: FileContext): { source: string; omitted: string[] } {
  const { imports, types, lexicon, dialect } = context;
  const { table, keys, references } = model;
  const indexes = table.indexes.filter(({ statement }) => statement === undefined);
  const primaryKey = table.primaryKey && keySource(model, table.primaryKey, context);

  const inlined = new Set<unknown>();
  const inline = <T>(items: readonly T[], fits: (item: T) => boolean): T | undefined => {
    const found = items.find(fits);
    inlined.add(found);
    return found;
  };
  const columns = table.columns.map((column) => {
    const { name, comment } = column;
    const collation = collationOf(model, column, context);
    const { type, check } = declaredType(table, column, context);
    inlined.add(check);
    const alone = (names: readonly string[] = []): boolean => names.length === 1 && names[0] === name;
    const reference = inline(references, ({ key }) => alone(key.columns) && !key.onDeleteColumns);
    const target = reference && [
      `() => ${columnsSource(reference.target, reference.key.targetColumns)}`,
      objectSource(referenceOptions(model, reference)),
    ];
    const isOnIt = ({ terms: [term] }: (typeof indexes)[number]): boolean =>
      !!term && 'column' in term && term.column === name;
    const isKey = table.primaryKey?.columns.includes(name);
    const modifiers = [
      keys.get(name) !== name && `named(${quoted(name)})`,
      collation && `collate(${quoted(collation)})`,
      alone(table.primaryKey?.columns) && 'primaryKey()',
      column.autoIncrement && `generated(${numberingSource(column)})`,
      column.nullable && 'nullable()',
      inline(table.uniques, (item) => alone(item.columns) && keySource(model, item, context).isPlain) && 'unique()',
      inline(indexes, (item) => isOnIt(item) && indexSource(model, item, context).isPlain) && 'index()',
      column.default !== undefined && `default(${defaultSource(column, type, lexicon, imports)})`,
      column.onUpdate && `onUpdate(${imports.call('now')}, { inDatabase: true })`,
      column.setByTrigger && !isKey && !column.computed && 'readBack()',
      computedSource(column, context),
      target && `references(${target.filter(Boolean).join(', ')})`,
      comment && `comment(${quoted(comment)})`,
    ];
    return `${keys.get(name)}: ${[types.source(type), ...modifiers.filter(Boolean)].join('.')}`;
  });

  const rest = <T>(items: readonly T[]): T[] => items.filter((item) => !inlined.has(item));
  const indexSources = rest(indexes).map((index) => indexSource(model, index, context).source);
  const usesColumns = indexes.some(({ terms }) => terms.some((term) => 'column' in term && term.descending));
  const uniques = rest(table.uniques).map((unique) => keySource(model, unique, context).source);
  const foreignKeys = rest(references).map(
    (reference) =>
      objectSource({
        columns: listSource(reference.key.columns.map((name) => keys.get(name)!)),
        references: `() => ${columnsSource(reference.target, reference.key.targetColumns)}`,
        ...referenceOptions(model, reference),
      })!,
  );
  const checkNames = new Names('keys');
  const checks = rest(table.checks).map(
    ({ name, sql }) => `${quoted(checkNames.take(name ?? `${table.name}_check`))}: ${imports.sql(sql)}`,
  );
  const options = [
    table.schema !== undefined && `schema: ${quoted(table.schema)}`,
    primaryKey && (!primaryKey.isPlain || table.primaryKey!.columns.length > 1) && `primaryKey: ${primaryKey.source}`,
    uniques.length > 0 && `unique: [${uniques.join(', ')}]`,
    foreignKeys.length > 0 && `foreignKeys: [\n${indent(foreignKeys)}]`,
    indexSources.length > 0 && `indexes: ${usesColumns ? '(c) => ' : ''}[\n${indent(indexSources)}]`,
    checks.length > 0 && `checks: {\n${indent(checks)}}`,
    table.options && `sqlOptions: ${valueSource({ [dialect]: table.options })}`,
    table.comment && model.role !== 'view' && `comment: ${quoted(table.comment)}`,
  ].filter((option): option is string => Boolean(option));

  const omitted = omissionsOf(model);
  const args = [
    quoted(table.name),
    `{\n${indent([...columns, ...model.relationships])}}`,
    options.length > 0 ? `{\n${indent(options)}}` : undefined,
  ];
  const declaration =
    model.role === 'entity'
      ? `export class ${model.name} extends ${imports.call('entity', ...args)} {}`
      : `export const ${model.name} = ${imports.call('table', ...args)}${model.role === 'view' ? `.as(${quoted(table.name)})` : ''};`;
  const notes = [
    NOTES[model.role],
    ...(table.notes ?? []),
    ...omitted.map((text) => `Not declared, and left alone by migrations: ${text}`),
  ];
  return { source: [...notes.flatMap((note) => (note ? [commentSource(note)] : [])), declaration].join('\n'), omitted };
}
