import { checkName } from './names.js';
import type { Table } from './table.js';

/** Where a table is in the database. */
export interface TableName {
  readonly schema?: string | undefined;
  readonly name: string;
}

/** Sends statements to other tables than those declared, such as a tenant's. */
export interface TableTranslation {
  /** Part of the statement cache's key: two translations with one key must answer alike. */
  readonly key: string;
  /** Undefined leaves the table where it is declared. */
  resolve(table: Table): TableName | undefined;
}

/** Where a table is, under a translation. */
export function physicalName(table: Table, translation: TableTranslation | undefined): TableName {
  const { schema, name } = translation?.resolve(table) ?? table;
  const subject = `The translation of ${table.name}`;
  return { schema: schema === undefined ? undefined : checkName(schema, subject), name: checkName(name, subject) };
}
