import {
  type DdlCompiler,
  type EnumDescription,
  reflectionOf,
  SchemaError,
  storedType,
  type Table,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';
import { describeTable } from '@athanor/core/internal';

/** The enum types that some tables declare. */
export function declaredEnums(tables: readonly Table[]): EnumDescription[] {
  const found = new Map<string, readonly string[]>();
  for (const { type, label } of tables.flatMap(({ columns }) => columns)) {
    const { nativeName, values = [] } = storedType(storedType(type).details.element ?? type).details;
    if (nativeName === undefined) continue;
    if (JSON.stringify(found.get(nativeName) ?? values) !== JSON.stringify(values))
      throw new SchemaError(
        `${label} gives the enum ${nativeName} other members than another column does. Share one list.`,
      );
    found.set(nativeName, values);
  }
  return [...found].map(([name, values]) => ({ name, values }));
}

/** A declared table in the form that reflection gives, with its types as reflection would read them. */
export function describeDeclared(
  table: Table,
  ddl: DdlCompiler,
  enums: readonly EnumDescription[],
  defaultSchema: string,
): TableDescription {
  const { typeOf } = reflectionOf(ddl.compiler.dialect);
  const described = describeTable(table, ddl);
  const placed = <T extends Pick<TablePlace, 'schema'>>(place: T): T =>
    place.schema === defaultSchema ? { ...place, schema: undefined } : place;
  const columns = described.columns.map((column) => {
    const read = typeOf(column.sqlType, enums);
    // The name of a domain tells nothing, so the declaration is believed.
    const type = read.family === 'custom' && column.type.family !== 'custom' ? column.type : read;
    return { ...column, type, numbering: column.numbering && placed(column.numbering) };
  });
  const keyName = ddl.constraintName(table, { name: undefined, columns: [] }).replace(/^(.{1,57})_key$/s, '$1_pkey');
  const { primaryKey, foreignKeys } = described;
  return {
    ...placed(described),
    columns,
    primaryKey: primaryKey && { ...primaryKey, name: primaryKey.name ?? keyName },
    foreignKeys: foreignKeys.map((key) => ({ ...key, target: placed(key.target) })),
  };
}

/** Throws whatever `createAll` would refuse, so that no migration is written for a table that cannot be. */
export function checkCreatable(table: Table, ddl: DdlCompiler): void {
  ddl.createTable(table);
  for (const index of table.indexes) ddl.createIndex(table, index);
}
