import type { ForeignKeyDescription, IndexDescription, IndexTerm, KeyDescription } from '@athanor/core';
import type { FileContext } from './file-context.js';
import type { Model, Reference } from './model.js';
import { fieldSources, objectSource, quoted, valueSource } from './source-text.js';

const keysOf = ({ keys }: Model, columns: readonly string[] | undefined): string[] | undefined =>
  columns?.map((name) => keys.get(name)!);

/** A name that is the one Athanor would give need not be written. */
function ownName(
  { table }: Model,
  name: string | undefined,
  columns: readonly string[],
  suffix: string,
): string | undefined {
  return name === [table.name, ...columns, suffix].join('_') ? undefined : name;
}

/** The options of a foreign key, besides its columns. */
export function referenceOptions(model: Model, { key, isSound }: Reference): Record<string, string | undefined> {
  const action = (name: ForeignKeyDescription['onDelete']): string | undefined =>
    name === 'no action' ? undefined : name;
  return fieldSources({
    name: ownName(model, key.name, key.columns, 'fkey'),
    onDelete: action(key.onDelete),
    onDeleteColumns: keysOf(model, key.onDeleteColumns),
    onUpdate: action(key.onUpdate),
    deferrable: key.deferrable,
    match: key.match,
    validate: key.validate,
    unchecked: isSound ? undefined : true,
  });
}

/** A primary key or a unique constraint: its keys alone if it has nothing else, and whether that is so. */
export function keySource(
  model: Model,
  key: KeyDescription,
  { dialect }: FileContext,
): { source: string; isPlain: boolean } {
  const { deferrable, nullsNotDistinct, extra } = key;
  const name =
    key.kind === 'unique' ? ownName(model, key.name, key.columns, 'key') : ownName(model, key.name, [], 'pkey');
  const settings = {
    deferrable,
    nullsNotDistinct,
    include: keysOf(model, key.include),
    terms:
      key.termOptions &&
      Object.fromEntries(key.columns.map((column, i) => [model.keys.get(column), key.termOptions![i]])),
    sqlOptions: extra && { [dialect]: extra },
  };
  const isPlain = [name, ...Object.values(settings)].every((value) => value === undefined);
  const columns = keysOf(model, key.columns);
  return { source: valueSource(isPlain ? columns : { name, columns, ...settings }), isPlain };
}

function termSource({ keys }: Model, term: IndexTerm, { imports }: FileContext): string {
  const key = 'column' in term ? keys.get(term.column) : undefined;
  const expression = 'sql' in term ? imports.sql(term.sql) : term.descending ? `c.${key}` : quoted(key!);
  const source = term.descending ? `${expression}.desc()` : expression;
  const { operatorClass, prefix, collation, nulls } = term;
  const options = fieldSources({ operatorClass, prefix, collation, nulls });
  return objectSource(options) ? objectSource({ term: source, ...options })! : source;
}

/** An index, and whether it is just what `.index()` makes of its one column. */
export function indexSource(
  model: Model,
  index: IndexDescription,
  context: FileContext,
): { source: string; isPlain: boolean } {
  const { name, terms, unique, where, using, nullsNotDistinct, comment } = index;
  const on = terms.map((term) => termSource(model, term, context));
  const settings = {
    unique: unique && 'true',
    ...fieldSources({ using, include: keysOf(model, index.include), nullsNotDistinct, with: index.with, comment }),
    where: where && context.imports.sql(where),
  };
  const [first] = terms;
  const isPlain =
    first !== undefined &&
    'column' in first &&
    on.join() === quoted(model.keys.get(first.column)!) &&
    !objectSource(settings) &&
    !ownName(model, name, [first.column], 'idx');
  return { source: objectSource({ name: quoted(name), on: `[${on.join(', ')}]`, ...settings })!, isPlain };
}
