import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import {
  type ClassOf,
  type ColumnName,
  ConfigurationError,
  checkOptions,
  connectHooks,
  definePlugin,
  type Mapper,
  MappingError,
  mapperOf,
  type Persister,
  type Plugin,
  type PluginRegistry,
  persisters,
  type TableName,
} from '@athanor/orm';
import { exists, onDisk, readText } from './disk.js';
import { fromJson, parseDocument } from './document.js';
import { folderOf } from './file-names.js';
import { FileTransaction } from './file-transaction.js';
import { Journal, type Recovery, type RecoveryOptions } from './journal.js';

/** The options of `files`. */
export interface FilesOptions {
  /** Gets a folder for each table. It is made when first needed. */
  readonly directory: string;
  /** The classes to keep as files, with their subclasses and variants. */
  readonly entities: readonly ClassOf[];
  /** How many milliseconds a commit waits for another in the same directory. The default is 10,000. */
  readonly lockTimeout?: number;
}

/** What `files` returns. */
export interface FilesPlugin extends Plugin {
  /** Resolves to the column values in a class's committed files. `table` is where a tenant's table is. */
  read<Entity>(entityClass: ClassOf<Entity>, table?: TableName): Promise<Pick<Entity, ColumnName<Entity>>[]>;
  /** Finishes or discards the commit that a crash interrupted. Call it only while nothing writes to the directory. */
  recover(options?: RecoveryOptions): Promise<Recovery>;
}

function checkStorable(mapper: Mapper): void {
  const bySql = mapper.columns.find(({ column }) => column.definition.computed || column.onUpdate?.source === 'sql');
  if (bySql) throw new MappingError(`${bySql.label} is computed by SQL, so it cannot be kept in a file.`);
  if (mapper.tables.length > 1) {
    throw new MappingError(`${mapper.name} spans several tables, so it cannot be kept as a file. Use one table.`);
  }
}

/** Tells the files of a class and its subclasses from the others in its folder. */
function classFilter(mapper: Mapper): (document: ReadonlyMap<string, unknown>) => boolean {
  const { discriminator, space } = mapper;
  const family = mapper.family();
  if (family.some((member) => member.space !== space)) {
    throw new MappingError(`${mapper.name} has concrete subclasses, with folders of their own. Read each of those.`);
  }
  if (mapper === space) return () => true;
  if (!discriminator) {
    throw new MappingError(
      `No column tells the files of ${mapper.name} apart. Read ${space.name}, and filter its rows.`,
    );
  }
  const fallback = space.family().find(({ options }) => options.fallback);
  return (document) => {
    const identity = document.get(discriminator.column.name);
    const owner = space.family().find(({ identities }) => identities.includes(identity as string)) ?? fallback;
    return owner !== undefined && family.includes(owner);
  };
}

async function readFolder(directory: string, mapper: Mapper, table: TableName | undefined): Promise<object[]> {
  const folder = join(directory, folderOf(mapper, table && { key: '', resolve: () => table }));
  const names = (await exists(folder, 'folder')) ? await readdir(folder) : [];
  const { columns } = mapper;
  const isOwn = classFilter(mapper);
  const rows: object[] = [];
  for (const path of names
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => join(folder, name))) {
    const text = await readText(path);
    if (text === undefined) continue;
    const document = new Map(Object.entries(parseDocument(text, path)));
    if (!isOwn(document)) continue;
    const values = columns.map(({ key, column, type }) => [key, fromJson(type, document.get(column.name) ?? null)]);
    rows.push(Object.fromEntries(values));
  }
  return rows;
}

/** A plugin that keeps each object of some classes as a JSON file, within the session's transaction. */
export function files(options: FilesOptions): FilesPlugin {
  checkOptions('files()', options ?? {}, ['directory', 'entities', 'lockTimeout']);
  if (typeof options?.directory !== 'string' || options.directory === '' || !Array.isArray(options.entities)) {
    throw new ConfigurationError(
      "files() takes a directory and classes, as in { directory: 'data', entities: [Note] }.",
    );
  }
  const { entities, lockTimeout = 10_000 } = options as FilesOptions;
  if (!Number.isFinite(lockTimeout) || lockTimeout < 0) {
    throw new ConfigurationError('The lockTimeout of files() is a number of milliseconds, 0 or more.');
  }
  const directory = resolve(options.directory);
  const persister: Persister = {
    name: 'files',
    begin: ({ options: { translate } }) => new FileTransaction(directory, lockTimeout, translate),
  };
  const isListed = (mapper: Mapper): boolean =>
    entities.some((listed) => mapper.class === listed || mapper.class.prototype instanceof listed);
  const read = async (entityClass: ClassOf, table: TableName | undefined): Promise<object[]> => {
    const mapper = mapperOf(entityClass);
    if (mapper.family().some(isListed)) return onDisk(() => readFolder(directory, mapper, table));
    throw new MappingError(`${mapper.name} is not kept as files. List it in the entities of files().`);
  };
  const setup = (registry: PluginRegistry): void => {
    registry.add(persisters, (mapper) => {
      if (!isListed(mapper)) return;
      checkStorable(mapper);
      return persister;
    });
    registry.add(connectHooks, (db) => {
      db.refuseCopies(entities);
      for (const entityClass of entities) checkStorable(mapperOf(entityClass));
    });
  };
  return {
    ...definePlugin({ name: 'files', setup }),
    read: read as FilesPlugin['read'],
    async recover(recovery = {}) {
      checkOptions('recover()', recovery, ['inDoubt']);
      return onDisk(() => new Journal(directory).recover(recovery));
    },
  };
}
