import { type ForeignKeyDescription, isDeclarable, type TableDescription, type TablePlace } from '@athanor/core';
import { camelCase, Names, pascalCase, singular, wordsOf } from './naming.js';

/** A foreign key that can be declared, with the model that it points at. */
export interface Reference {
  readonly key: ForeignKeyDescription;
  readonly target: Model;
  /** Whether its types agree and its actions can be carried out. A database accepts some of which that is not so. */
  readonly isSound: boolean;
}

/** What one table or view becomes in the file. */
export interface Model {
  readonly table: TableDescription;
  readonly role: 'entity' | 'link' | 'keyless' | 'view';
  /** The name of its export. */
  readonly name: string;
  readonly attributeNames: Names;
  /** Attribute keys by column name. */
  readonly keys: ReadonlyMap<string, string>;
  readonly references: Reference[];
  /** Its relationships, as source. */
  readonly relationships: string[];
}

export const isAt = (table: TablePlace, place: TablePlace): boolean =>
  table.schema === place.schema && table.name === place.name;

/** The lists of columns that are unique in every row, besides the primary key. */
export function uniqueKeysOf({ uniques, indexes }: TableDescription): (readonly string[])[] {
  const indexed = indexes.flatMap(({ unique, where, terms }) => {
    const columns = terms.flatMap((term) => ('column' in term ? [term.column] : []));
    return unique && !where && columns.length === terms.length ? [columns] : [];
  });
  return [...uniques.map(({ columns }) => columns), ...indexed];
}

/** Whether a table does nothing but pair the rows of two others. */
function isLink(table: TableDescription, all: readonly TableDescription[]): boolean {
  const { foreignKeys, columns, primaryKey } = table;
  const linked = foreignKeys.flatMap((key) => key.columns);
  const targets = foreignKeys.map((key) => all.find((other) => isAt(other, key.target)));
  return (
    foreignKeys.length === 2 &&
    foreignKeys.every((key, i) => targets[i]?.primaryKey && isDeclarable(key, table, targets[i])) &&
    linked.length === columns.length &&
    columns.every(({ name }) => linked.includes(name)) &&
    (primaryKey?.columns.length ?? columns.length) === columns.length &&
    !all.some((other) => other.foreignKeys.some((key) => isAt(table, key.target)))
  );
}

/** Names each table and column, and follows the foreign keys. */
export function modelsOf(tables: readonly TableDescription[], exports: Names): Model[] {
  const models = tables.map((table): Model => {
    const role =
      table.kind === 'view' ? 'view' : isLink(table, tables) ? 'link' : table.primaryKey ? 'entity' : 'keyless';
    const words = wordsOf(table.name);
    const name =
      role === 'entity'
        ? exports.take(
            pascalCase(singular(words)),
            pascalCase([...wordsOf(table.schema ?? ''), ...words]),
            `${pascalCase(singular(words))}Entity`,
          )
        : exports.take(camelCase(words, 'unnamed'), camelCase([...words, table.kind], ''));
    const attributeNames = new Names('keys');
    const keys = table.columns.map((column) => {
      const key = camelCase(wordsOf(column.name), 'column');
      return [column.name, attributeNames.take(key, `${key}Column`)] as const;
    });
    return { table, role, name, attributeNames, keys: new Map(keys), references: [], relationships: [] };
  });
  for (const { table, references } of models) {
    for (const key of table.foreignKeys) {
      const target = models.find((other) => other.role !== 'view' && isAt(other.table, key.target));
      const hasColumns =
        key.columns.length === key.targetColumns.length && key.targetColumns.every((name) => target?.keys.has(name));
      if (target && hasColumns) references.push({ key, target, isSound: isDeclarable(key, table, target.table) });
    }
  }
  return models;
}

/** The source of some columns of a model: one by itself, and several as an array. */
export function columnsSource({ name, keys }: Model, columns: readonly string[]): string {
  const sources = columns.map((column) => `${name}.c.${keys.get(column)}`);
  return sources.length === 1 ? sources[0]! : `[${sources.join(', ')}]`;
}
