import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import { describeTable } from '../dialect/describe-table.js';
import type { ExecuteOptions, Executor } from '../dialect/executor.js';
import { SchemaError } from '../errors.js';
import type { SqlObject } from '../model/sql-object.js';
import type { Table } from '../model/table.js';
import type { TableName } from '../model/translation.js';
import { mentionsIn } from '../reflection/object-text.js';
import { sql } from '../statement/sql.js';
import { lookUpObjects } from './live-objects.js';
import { declaredObjects, type KnownObject, orderObjects } from './objects.js';

/** What a schema is declared to hold. */
export interface Declarations {
  readonly tables: readonly Table[];
  readonly objects: readonly SqlObject[];
}

/** The other tables that one cannot be created without: those that it inherits from, or whose sequence it draws on. */
function prerequisitesOf(table: Table, tables: readonly Table[]): Table[] {
  const rawDefaults = table.columns.flatMap(({ default: fallback }) =>
    fallback?.source === 'sql' && fallback.node.kind === 'raw' ? fallback.node.parts : [],
  );
  const inherits = Object.values(table.sqlOptions).filter((options) => /\binherits\b/i.test(options));
  const drawsOn = rawDefaults.filter((part): part is string => typeof part === 'string' && /\bnextval\b/i.test(part));
  if (inherits.length + drawsOn.length === 0) return [];
  const [isParent, isDrawnOn] = [mentionsIn(inherits), mentionsIn(drawsOn)];
  const ownsOne = ({ columns }: Table): boolean =>
    columns.some(({ definition: { numbering } }) => numbering?.sequence && isDrawnOn({ name: numbering.sequence }, ''));
  return tables.filter((other) => other !== table && (isParent({ name: other.name }, '') || ownsOne(other)));
}

function dependentsLast(tables: readonly Table[], needs: (table: Table) => readonly Table[]): Table[] {
  const waiting = new Set(tables);
  const sorted: Table[] = [];
  const place = (table: Table): void => {
    if (!waiting.delete(table)) return;
    for (const other of needs(table)) place(other);
    sorted.push(table);
  };
  for (const table of tables) place(table);
  return sorted;
}

/** Puts each table after those that it refers to, as far as cycles allow, and otherwise keeps the order. */
export function sortTables(tables: readonly Table[]): Table[] {
  const byKeys = dependentsLast(tables, ({ foreignKeys }) => foreignKeys.map(({ targetTable }) => targetTable));
  // A foreign key can be added later, so where the two orders differ it gives way.
  return dependentsLast(byKeys, (table) => prerequisitesOf(table, tables));
}

/** The statements that create tables with their indexes. Foreign keys that close a cycle come last. */
function creationStatements(ddl: DdlCompiler, tables: readonly Table[]): string[] {
  const { alterForeignKeys } = ddl.compiler.dialect.capabilities;
  const pending = new Set(sortTables(tables));
  const statements: string[] = [];
  const closing: string[] = [];
  for (const table of pending) {
    // A key to its own table may rest on a unique index, which is created after the table.
    const late = table.foreignKeys.filter(
      ({ targetTable, targetColumns }) =>
        alterForeignKeys &&
        pending.has(targetTable) &&
        !(targetTable === table && targetColumns.every((column) => column.primaryKey)),
    );
    pending.delete(table);
    const described = describeTable(table, ddl);
    statements.push(
      ...ddl.beforeTable(described),
      ddl.createTable(
        table,
        table.foreignKeys.filter((key) => !late.includes(key)),
      ),
    );
    statements.push(...table.indexes.map((index) => ddl.createIndex(table, index)), ...ddl.afterTable(described));
    closing.push(...late.map((key) => ddl.addForeignKey(key)));
  }
  return [...statements, ...closing];
}

function checkDistinct(ddl: DdlCompiler, tables: readonly Table[]): void {
  const names = tables.map((table) => ddl.tableName(table));
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice)
    throw new SchemaError(`Two different tables are declared as ${twice}. Rename one, or share one declaration.`);
}

async function existing(
  executor: Executor,
  ddl: DdlCompiler,
  tables: readonly Table[],
  options: ExecuteOptions,
): Promise<Table[]> {
  checkDistinct(ddl, tables);
  const found: Table[] = [];
  for (const table of tables) {
    const { rows } = await executor.run(executor.dialect.catalog.tableExists(ddl.compiler.locate(table)), options);
    if (rows.length > 0) found.push(table);
  }
  return found;
}

/** Tells the compiler of the tables which new ones refer to, and which it may have to match. */
async function showTargets(executor: Executor, ddl: DdlCompiler, fresh: readonly Table[]): Promise<void> {
  const { reflection } = executor.dialect;
  if (!reflection) return;
  const targets = new Set(fresh.flatMap(({ foreignKeys }) => foreignKeys.map(({ targetTable }) => targetTable)));
  for (const target of [...targets].filter((table) => !fresh.includes(table))) {
    const [found] = (await reflection.read(executor, ddl.compiler.locate(target))).tables;
    if (found) ddl.existing.set(target, found);
  }
}

export async function createAll(
  executor: Executor,
  ddl: DdlCompiler,
  { tables, objects }: Declarations,
  options: ExecuteOptions,
): Promise<void> {
  const present = await existing(executor, ddl, tables, options);
  const fresh = sortTables(tables.filter((table) => !present.includes(table)));
  await showTargets(executor, ddl, fresh);
  const known = declaredObjects(objects, ddl);
  const live = await lookUpObjects(executor, ddl, known);
  // What cannot be looked up is taken to be there if any of the tables is.
  const found = live.find(known);
  const wanted = known.filter((object) => !found.has(object) && (live.listsKindOf(object) || present.length === 0));
  const described = wanted.length > 0 ? fresh.map((table) => describeTable(table, ddl)) : [];
  const { early, late } = orderObjects(wanted, described, live.defaultSchema);
  const create = (object: KnownObject): string[] => ddl.createObject(object.create, object.head);
  // All are written before any is sent, so that a refusal leaves nothing half made.
  const statements = [
    ...ddl.beforeCreate(fresh),
    ...early.flatMap(create),
    ...creationStatements(ddl, fresh),
    ...late.flatMap(create),
  ];
  for (const statement of statements) await executor.run(sql.raw(statement), options);
}

export async function dropAll(
  executor: Executor,
  ddl: DdlCompiler,
  { tables, objects }: Declarations,
  options: ExecuteOptions,
): Promise<void> {
  const { catalog, capabilities } = executor.dialect;
  const order = sortTables(await existing(executor, ddl, tables, options)).reverse();
  const places = order.map((table) => ddl.compiler.locate(table));
  const known = declaredObjects(objects, ddl);
  const live = await lookUpObjects(executor, ddl, known);
  const found = live.find(known);
  const held = known.filter((object) => found.has(object) || (!live.listsKindOf(object) && order.length > 0));
  const described = held.length > 0 ? order.map((table) => describeTable(table, ddl)) : [];
  const { early, late } = orderObjects(held, described, live.defaultSchema);
  const dropsOf = (group: readonly KnownObject[]): string[] => group.toReversed().flatMap(({ drop }) => drop);
  const statements = [...(order.length > 0 ? ddl.beforeDrop() : []), ...dropsOf(late)];
  for (const [position, place] of places.entries()) {
    for (const [schema, isDefault, name, key] of (await executor.run(catalog.foreignKeysTo(place), options)).rows) {
      const matches = (other: TableName): boolean =>
        other.name === name && (other.schema === undefined ? Boolean(isDefault) : other.schema === schema);
      const child = places.findIndex(matches);
      // SQLite would not refuse: it would run the key's ON DELETE on the other table's rows.
      if (child < 0 && late.some(({ head }) => head?.kind === 'table' && head.name === name)) continue;
      if (child < 0)
        throw new SchemaError(
          `The table ${name} refers to ${place.name}. Drop it too, or drop its foreign key first.`,
          'TABLE_IN_USE',
        );
      if (child > position && capabilities.alterForeignKeys)
        statements.push(ddl.dropForeignKey(order[child] as Table, String(key)));
    }
  }
  statements.push(...order.map((table) => ddl.dropTable(table)), ...dropsOf(early), ...ddl.afterDrop(order));
  for (const statement of statements) await executor.run(sql.raw(statement), options);
}
