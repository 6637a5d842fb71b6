import { type ObjectDescription, storedType, type TableDescription } from '@athanor/core';
import { headOf } from '@athanor/core/internal';
import type { FileContext } from './file-context.js';
import { Names } from './naming.js';
import { objectSource, quoted, textSource } from './source-text.js';

const statementsSource = (statements: readonly string[]): string =>
  statements.length === 1 ? textSource(statements[0]!) : `[${statements.map(textSource).join(', ')}]`;

/** The `sqlObject` call of each object, with its name. An enum type that a column declares needs none. */
export function objectSources(
  objects: readonly ObjectDescription[],
  tables: readonly TableDescription[],
  { imports, lexicon }: FileContext,
): { name: string; source: string }[] {
  const types = tables.flatMap(({ kind, columns }) =>
    kind === 'table' ? columns.map(({ type }) => storedType(type)) : [],
  );
  const enums = new Set(types.map((type) => (type.details.element ?? type).details.nativeName));
  const names = new Names('objects');
  return objects.flatMap(({ name: wish, create, drop }) => {
    const head = headOf(create[0]!, lexicon);
    if (head?.kind === 'type' && head.schema === undefined && enums.has(head.name)) return [];
    const name = names.take(wish, `${wish}_${head?.kind.replaceAll(' ', '_')}`);
    const options = objectSource({ drop: drop && statementsSource(drop) });
    return [{ name, source: imports.call('sqlObject', quoted(name), statementsSource(create), options) }];
  });
}
