import { type DdlCompiler, reflectionOf } from '@athanor/core';
import { TypeWriter } from './column-source.js';
import { type Model, modelsOf } from './model.js';
import { lacksTargetCollation, modelSource } from './model-source.js';
import { Names } from './naming.js';
import { objectSources } from './objects-source.js';
import type { Contents } from './read-schema.js';
import { addRelationships } from './relationships.js';
import { Imports, quoted } from './source-text.js';

/** A module of entities, with what is in it and what a reader should look at. */
export interface PulledModule {
  readonly source: string;
  readonly exports: readonly { readonly name: string; readonly table: string; readonly kind: Model['role'] }[];
  /** The names of its SQL objects. */
  readonly objects: readonly string[];
  readonly warnings: readonly string[];
}

function importSource(imported: ReadonlySet<string>, from: string): string[] {
  const names = [...imported].sort();
  const list =
    names.join(', ').length > 80 ? `\n${names.map((name) => `  ${name},\n`).join('')}` : ` ${names.join(', ')} `;
  return names.length > 0 ? [`import {${list}} from ${quoted(from)};`] : [];
}

/** Writes the module that declares what some schemas hold. `importFrom` is the ORM's package. */
export function entitiesSource(
  { tables, objects, notes }: Contents,
  ddl: DdlCompiler,
  importFrom: string,
): PulledModule {
  const { dialect } = ddl.compiler;
  const [imports, exports] = [new Imports(), new Names('exports')];
  const types = new TypeWriter(imports, exports);
  const models = modelsOf(
    tables.filter(({ columns }) => columns.length > 0),
    exports,
  );
  addRelationships(models, imports);
  const context = { imports, types, ddl, lexicon: reflectionOf(dialect).lexicon, dialect: dialect.name };
  const written = models.map((model) => modelSource(model, context));
  const calls = objectSources(objects, tables, context);
  const list = `export const ${exports.take('objects', 'sqlObjects')} = [\n${calls.map(({ source }) => `  ${source},\n`).join('')}];`;
  const dialectPackage = `${importFrom.replace(/\/orm$/, '')}/${dialect.name}`;
  const parts = [
    [...importSource(imports.names, importFrom), ...importSource(imports.dialectNames, dialectPackage)].join('\n'),
    ...types.declarations,
    ...written.map(({ source }) => source),
    ...(calls.length > 0
      ? [`// Migrations find these by themselves. For createAll(), pass them to connect() as objects.\n${list}`]
      : []),
  ];
  return {
    source: `${parts.join('\n\n')}\n`,
    exports: models.map(({ name, table, role }) => ({ name, table: table.name, kind: role })),
    objects: calls.map(({ name }) => name),
    warnings: [
      ...types.unknownTypes.map((type) => `The type ${type || '(none)'} is not known, and is kept as a custom type.`),
      ...models
        .filter(({ role }) => role === 'keyless')
        .map(({ table }) => `${table.name} has no primary key, so it is a table and not an entity.`),
      ...tables
        .filter(({ columns }) => columns.length === 0)
        .map(({ name }) => `${name} has no columns that can be read, so there is nothing in the file to query it by.`),
      ...written.flatMap(({ omitted }) => omitted.map((text) => `Not declared: ${text}`)),
      ...models.flatMap((model) =>
        model.table.columns
          .filter((column) => lacksTargetCollation(model, column))
          .map(
            ({ name }) =>
              `${model.table.name}.${name} lacks the collation of its target, which finds only the rows that spell its key exactly.`,
          ),
      ),
      ...tables.flatMap((table) => table.notes ?? []),
      ...notes,
    ],
  };
}
