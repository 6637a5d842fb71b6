import type { Lexicon, TableDescription } from '@athanor/core';
import { TypeWriter } from './column-source.js';
import { type Model, modelsOf } from './model.js';
import { modelSource } from './model-source.js';
import { Names } from './naming.js';
import { addRelationships } from './relationships.js';
import { Imports, quoted } from './source-text.js';

/** A module of entities, with what is in it and what a reader should look at. */
export interface PulledModule {
  readonly source: string;
  readonly exports: readonly { readonly name: string; readonly table: string; readonly kind: Model['role'] }[];
  readonly warnings: readonly string[];
}

/** Writes the module that declares some tables. */
export function entitiesSource(
  tables: readonly TableDescription[],
  lexicon: Lexicon,
  importFrom: string,
): PulledModule {
  const [imports, exports] = [new Imports(), new Names('exports')];
  const types = new TypeWriter(imports, exports);
  const models = modelsOf(
    tables.filter(({ columns }) => columns.length > 0),
    exports,
  );
  addRelationships(models, imports);
  const written = models.map((model) => modelSource(model, { imports, types, lexicon }));
  const names = [...imports.names].sort();
  const list =
    names.join(', ').length > 80 ? `\n${names.map((name) => `  ${name},\n`).join('')}` : ` ${names.join(', ')} `;
  const parts = [
    `import {${list}} from ${quoted(importFrom)};`,
    ...types.declarations,
    ...written.map(({ source }) => source),
  ];
  return {
    source: `${parts.join('\n\n')}\n`,
    exports: models.map(({ name, table, role }) => ({ name, table: table.name, kind: role })),
    warnings: [
      ...types.unknownTypes.map((type) => `The type ${type || '(none)'} is not known, and is kept as a custom type.`),
      ...models
        .filter(({ role }) => role === 'keyless')
        .map(({ table }) => `${table.name} has no primary key, so it is a table and not an entity.`),
      ...tables
        .filter(({ columns }) => columns.length === 0)
        .map(({ name }) => `${name} has no columns that can be read, and is left out.`),
      ...written.flatMap(({ omitted }) => omitted.map((text) => `Not declared: ${text}`)),
    ],
  };
}
