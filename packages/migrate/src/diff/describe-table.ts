import {
  type DdlCompiler,
  type EnumDescription,
  groupConstraints,
  reflectionOf,
  SchemaError,
  storedType,
  type Table,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';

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

/** A declared table in the form that reflection gives. */
export function describeTable(
  table: Table,
  ddl: DdlCompiler,
  enums: readonly EnumDescription[],
  defaultSchema: string,
): TableDescription {
  const { typeOf } = reflectionOf(ddl.compiler.dialect);
  const placeOf = (owner: Table): TablePlace => {
    const { schema, name } = ddl.compiler.locate(owner);
    return { schema: schema === defaultSchema ? undefined : schema, name };
  };
  const names = (columns: Table['columns']): string[] => columns.map(({ name }) => name);
  const columns = table.columns.map((column) => {
    const { computed } = column;
    const sqlType = ddl.columnType(column);
    return {
      name: column.name,
      sqlType,
      type: typeOf(sqlType, enums),
      nullable: column.nullable,
      default: ddl.defaultValue(column),
      autoIncrement: column.autoIncrement,
      computed: computed && { sql: ddl.expression(table, computed.node), stored: computed.stored },
    };
  });
  const keyName = ddl.constraintName(table, { name: undefined, columns: [] }).replace(/^(.{1,57})_key$/s, '$1_pkey');
  return {
    kind: 'table',
    ...placeOf(table),
    columns,
    ...groupConstraints([]),
    primaryKey:
      table.primaryKey.length > 0 ? { kind: 'primaryKey', name: keyName, columns: names(table.primaryKey) } : undefined,
    uniques: table.uniques.map((item) => ({
      kind: 'unique',
      name: ddl.constraintName(table, item),
      columns: names(item.columns),
    })),
    checks: ddl.checksOf(table).map((item) => ({
      kind: 'check',
      name: ddl.constraintName(table, item),
      sql: ddl.expression(table, item.condition),
    })),
    foreignKeys: table.foreignKeys.map((key) => ({
      kind: 'foreignKey',
      name: ddl.constraintName(table, key),
      columns: names(key.columns),
      target: placeOf(key.targetTable),
      targetColumns: names(key.targetColumns),
      onDelete: key.onDelete ?? 'no action',
      onUpdate: key.onUpdate ?? 'no action',
    })),
    indexes: table.indexes.map((index) => ({
      kind: 'index',
      name: ddl.constraintName(table, index),
      unique: index.unique,
      where: index.where && ddl.expression(table, index.where),
      terms: index.terms.map(({ expression, direction }) => ({
        ...(expression.kind === 'column' ? { column: expression.name } : { sql: ddl.expression(table, expression) }),
        descending: direction === 'desc',
      })),
    })),
    triggers: [],
  };
}

/** Throws whatever `createAll` would refuse, so that no migration is written for a table that cannot be. */
export function checkCreatable(table: Table, ddl: DdlCompiler): void {
  ddl.createTable(table);
  for (const index of table.indexes) ddl.createIndex(table, index);
}
