import type { PgResult } from './handles.js';

type Fields = PgResult['fields'];

/** The part of `pg.Query` that is used: what a client calls on the query that it is running. */
interface PgQuery {
  name: string | undefined;
  queryMode: string | undefined;
  handleRowDescription(message: { readonly fields: Fields }): void;
  handleDataRow(message: { readonly fields: unknown[] }): void;
}

export type PgQueryClass = new (text: string, values: readonly unknown[]) => PgQuery;

/** A query of one statement that keeps its rows as they came off the wire: arrays of text. */
export type TextQueryClass = new (
  text: string,
  values: readonly unknown[],
) => PgQuery & { readonly textRows: unknown[][]; readonly textFields: Fields };

/** pg's own query copies its options, every row, and a template of a row. That is a fifth of a short query's time. */
export function textQueryClass(Query: PgQueryClass): TextQueryClass {
  return class TextQuery extends Query {
    readonly textRows: unknown[][] = [];
    textFields: Fields = [];

    override handleRowDescription({ fields }: { readonly fields: Fields }): void {
      this.textFields = fields;
    }

    override handleDataRow({ fields }: { readonly fields: unknown[] }): void {
      this.textRows.push(fields);
    }
  };
}
