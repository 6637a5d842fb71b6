import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import {
  AthanorError,
  type ColumnAttribute,
  FlushError,
  type PersisterTransaction,
  type RowWrite,
  StaleDataError,
  type TableTranslation,
  UniqueViolationError,
} from '@athanor/orm';
import { exists, onDisk, readText } from './disk.js';
import { type Document, formatDocument, parseDocument, toJson } from './document.js';
import { fileNameOf, folderOf } from './file-names.js';
import { Journal } from './journal.js';

/** Texts by path. Undefined is a file that is not there. */
type Texts = Map<string, string | undefined>;

const taken = (path: string): Error =>
  new UniqueViolationError(`The file ${path} exists already. Give the new object another key.`);

const unsetKey = (write: RowWrite): ColumnAttribute | undefined =>
  write.mapper.primaryKey.find((key) => write.value(key) === undefined);

function withValues(document: Document, write: RowWrite, attributes: readonly ColumnAttribute[]): string {
  const values = attributes.map((attribute) => [attribute.column.name, toJson(attribute.type, write.value(attribute))]);
  return formatDocument({ ...document, ...Object.fromEntries(values) });
}

/** Keeps a transaction's files in memory, stages them before the database commits, and renames them after. */
export class FileTransaction implements PersisterTransaction {
  readonly #directory: string;
  readonly #lockTimeout: number;
  readonly #translation: TableTranslation | undefined;
  readonly #journal: Journal;
  /** What was on the disk when the transaction first looked. */
  readonly #found: Texts = new Map();
  /** The transaction's writes, and then those of each open savepoint. */
  readonly #levels: Texts[] = [new Map()];
  #locked = false;

  constructor(directory: string, lockTimeout: number, translation: TableTranslation | undefined) {
    this.#directory = directory;
    this.#lockTimeout = lockTimeout;
    this.#translation = translation;
    this.#journal = new Journal(directory);
  }

  validate(writes: readonly RowWrite[]): void {
    for (const write of writes.filter(({ kind }) => kind === 'insert')) {
      const { columns, primaryKey } = write.mapper;
      const unset = columns.find(
        (attribute) =>
          write.value(attribute) === undefined && !(attribute.column.generated && primaryKey.includes(attribute)),
      );
      if (!unset) continue;
      throw new FlushError(
        'MISSING_VALUE',
        `${unset.label} is left to the database, but the object is kept as a file. Give it a value.`,
      );
    }
  }

  insert(writes: readonly RowWrite[]): Promise<void> {
    return onDisk(async () => {
      const keyless = writes.filter((write) => unsetKey(write));
      const create = (write: RowWrite): Promise<void> =>
        this.#create(this.#pathOf(write, 'value'), withValues({}, write, write.mapper.columns));
      // Given keys go first, so that none of them is generated for another object.
      for (const write of writes) if (!unsetKey(write)) await create(write);
      if (keyless.length > 0) await this.#generateKeys(keyless);
      for (const write of keyless) await create(write);
    });
  }

  update(writes: readonly RowWrite[]): Promise<void> {
    // Only the changed columns are replaced, so the others need not be loaded, or even mapped.
    return onDisk(async () => {
      for (const write of writes) {
        const text = withValues(await this.#remove(write), write, write.attributes);
        await this.#create(this.#pathOf(write, 'value'), text);
      }
    });
  }

  delete(writes: readonly RowWrite[]): Promise<void> {
    return onDisk(async () => {
      for (const write of writes) await this.#remove(write);
    });
  }

  savepoint(): void {
    this.#levels.push(new Map());
  }

  releaseSavepoint(): void {
    for (const [path, text] of this.#levels.pop()!) this.#levels.at(-1)!.set(path, text);
  }

  rollbackToSavepoint(): void {
    this.#levels.pop();
  }

  async prepare(): Promise<void> {
    const changed = new Map([...this.#levels[0]!].filter(([path, text]) => text !== this.#found.get(path)));
    if (changed.size === 0) return;
    await onDisk(async () => {
      await this.#journal.lock(this.#lockTimeout);
      this.#locked = true;
      for (const path of changed.keys()) {
        const found = this.#found.get(path);
        if (found === (await readText(join(this.#directory, path)))) continue;
        throw found === undefined ? taken(path) : new StaleDataError(`Someone else has changed the file ${path}.`);
      }
      await this.#journal.prepare(changed);
    });
  }

  /** If this fails, the journal stays for `recover`. */
  async commit(): Promise<void> {
    if (this.#locked) await onDisk(() => this.#journal.complete());
  }

  async rollback(): Promise<void> {
    if (this.#locked) await onDisk(() => this.#journal.release());
  }

  #pathOf(write: RowWrite, side: 'value' | 'storedValue'): string {
    const { mapper } = write;
    const key = mapper.primaryKey.map((attribute) => write[side](attribute));
    return `${folderOf(mapper, this.#translation)}/${fileNameOf(mapper, key)}`;
  }

  async #read(path: string): Promise<string | undefined> {
    const level = this.#levels.findLast((texts) => texts.has(path));
    if (level) return level.get(path);
    this.#found.set(path, await readText(join(this.#directory, path)));
    return this.#found.get(path);
  }

  async #create(path: string, text: string): Promise<void> {
    if ((await this.#read(path)) !== undefined) throw taken(path);
    this.#levels.at(-1)!.set(path, text);
  }

  /** Takes an object's file away, and returns what it held. */
  async #remove(write: RowWrite): Promise<Document> {
    const path = this.#pathOf(write, 'storedValue');
    const text = await this.#read(path);
    if (text === undefined) throw new StaleDataError(`Someone else has deleted ${path}, the file of ${write.label}.`);
    const document = parseDocument(text, path);
    const version = write.auxiliary ? undefined : write.mapper.version;
    if (version && document[version.column.name] !== toJson(version.type, write.storedValue(version))) {
      throw new StaleDataError(`Someone else has changed ${path}, the file of ${write.label}.`);
    }
    this.#levels.at(-1)!.set(path, undefined);
    return document;
  }

  /** Takes the next free numbers from each folder's counter. As with a sequence, a rollback does not give them back. */
  async #generateKeys(writes: readonly RowWrite[]): Promise<void> {
    const folder = join(this.#directory, '.keys');
    const counters = new Map<string, bigint>();
    await this.#journal.lock(this.#lockTimeout);
    try {
      for (const write of writes) {
        const { key, type } = unsetKey(write)!;
        const path = join(folder, folderOf(write.mapper, this.#translation));
        let number = counters.get(path) ?? (await readCounter(path));
        do write.generate(key, type.family === 'bigint' ? ++number : Number(++number));
        while ((await this.#read(this.#pathOf(write, 'value'))) !== undefined);
        counters.set(path, number);
      }
      if (!(await exists(folder, 'folder'))) await mkdir(folder);
      for (const [path, number] of counters) await this.#journal.replace(path, `${number}\n`);
    } finally {
      await this.#journal.release();
    }
  }
}

async function readCounter(path: string): Promise<bigint> {
  const text = (await readText(path)) ?? '0';
  if (/^\d+\s*$/.test(text)) return BigInt(text);
  throw new AthanorError('FILE_CORRUPT', `${path} must hold the last key that was generated. Repair it.`);
}
