import {
  type ConstraintDescription,
  constraintsOf,
  type Dialect,
  groupConstraints,
  reflectionOf,
  type SqlToken,
  sqlText,
  type TableDescription,
} from '@athanor/core';
import { samePlace } from './names.js';
import type { TablePair } from './pairing.js';

/** A table of the database as it will be once all renames are done. Its parts keep their order. */
export function afterRenames(table: TableDescription, pairs: readonly TablePair[], dialect: Dialect): TableDescription {
  const pair = pairs.find(({ live }) => live === table);
  const column = (name: string): string => pair?.columns.get(name) ?? name;
  const replace = (tokens: readonly SqlToken[], bareToo: boolean): SqlToken[] =>
    tokens.map((token, i) => {
      if (token.kind === 'group') return { ...token, text: `(${sqlText.textOf(replace(token.children, bareToo))})` };
      const isBare = token.kind === 'word' && tokens[i + 1]?.kind !== 'group' && tokens[i - 1]?.text !== '::';
      const old = pair?.renamed.find((name) => name.toLowerCase() === token.value.toLowerCase());
      const fits = old !== undefined && (token.kind === 'name' || (bareToo && isBare));
      return fits ? { ...token, text: dialect.syntax.quote(column(old)) } : token;
    });
  const text = (source: string, bareToo = true): string =>
    pair?.renamed.length
      ? sqlText.textOf(replace(sqlText.tokenize(source, reflectionOf(dialect).lexicon), bareToo))
      : source;

  const rename = (item: ConstraintDescription): ConstraintDescription => {
    if (item.kind === 'check') return { ...item, sql: text(item.sql), clause: item.clause && text(item.clause, false) };
    if (item.kind === 'index') {
      const terms = item.terms.map((term) =>
        'column' in term ? { ...term, column: column(term.column) } : { ...term, sql: text(term.sql) },
      );
      return { ...item, terms, where: item.where && text(item.where), include: item.include?.map(column) };
    }
    if (item.kind !== 'foreignKey')
      return { ...item, columns: item.columns.map(column), include: item.include?.map(column) };
    const other = pairs.find(({ live }) => live && samePlace(live, item.target));
    return {
      ...item,
      columns: item.columns.map(column),
      onDeleteColumns: item.onDeleteColumns?.map(column),
      target: { schema: item.target.schema, name: other?.declared.name ?? item.target.name },
      targetColumns: item.targetColumns.map((name) => other?.columns.get(name) ?? name),
    };
  };
  return {
    ...table,
    name: pair?.declared.name ?? table.name,
    columns: table.columns.map((old) => ({
      ...old,
      name: column(old.name),
      computed: old.computed && { ...old.computed, sql: text(old.computed.sql) },
      extra: old.extra && text(old.extra, false),
    })),
    ...groupConstraints(constraintsOf(table).map(rename)),
  };
}
