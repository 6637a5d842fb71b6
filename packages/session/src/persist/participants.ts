import { FlushError, PersisterCommitError } from '../base/errors.js';
import type { Persister, PersisterContext, PersisterTransaction } from '../contracts/persister.js';

function checked(part: PersisterTransaction, { name }: Persister): PersisterTransaction {
  const missing = (['insert', 'update', 'delete'] as const).find((method) => typeof part?.[method] !== 'function');
  if (!missing) return part;
  throw new FlushError(
    'INVALID_PERSISTER',
    `What begin() of the persister "${name}" returned has no ${missing} method. It needs insert, update and delete.`,
  );
}

/** The persisters that have joined a transaction. */
export class Participants {
  readonly #joined = new Map<Persister, PersisterTransaction>();

  /** `depth` is the number of open savepoints, which one that joins late must open too. */
  async join(persister: Persister, context: PersisterContext, depth: number): Promise<PersisterTransaction> {
    let part = this.#joined.get(persister);
    if (!part) {
      part = checked(await persister.begin(context), persister);
      this.#joined.set(persister, part);
      for (let level = 0; level < depth; level++) await part.savepoint?.();
    }
    // One that ends its own transaction has a store of its own, which the database's savepoint does not reach.
    if (depth > 0 && (part.commit || part.rollback) && !part.rollbackToSavepoint) {
      throw new FlushError(
        'PERSISTER_WITHOUT_SAVEPOINTS',
        `The persister "${persister.name}" has no rollbackToSavepoint, so its writes in a savepoint could not be ` +
          'undone. Change its objects outside the savepoint.',
      );
    }
    return part;
  }

  async savepoint(): Promise<void> {
    for (const part of this.#joined.values()) await part.savepoint?.();
  }

  async releaseSavepoint(): Promise<void> {
    for (const part of this.#joined.values()) await part.releaseSavepoint?.();
  }

  async rollbackToSavepoint(): Promise<void> {
    for (const part of this.#joined.values()) await part.rollbackToSavepoint?.();
  }

  /** Whether any has something to do before the database commits. */
  get prepares(): boolean {
    return [...this.#joined.values()].some((part) => part.prepare);
  }

  async prepare(): Promise<void> {
    for (const part of this.#joined.values()) await part.prepare?.();
  }

  async commit(): Promise<void> {
    const failures = await this.#endAll('commit');
    if (failures.size > 0) throw new PersisterCommitError([...failures.keys()], [...failures.values()][0]);
  }

  async rollback(): Promise<void> {
    for (const error of (await this.#endAll('rollback')).values()) throw error;
  }

  /** One that fails does not keep the others from ending. */
  async #endAll(how: 'commit' | 'rollback'): Promise<Map<string, unknown>> {
    const failures = new Map<string, unknown>();
    for (const [{ name }, part] of this.#joined) {
      try {
        await part[how]?.();
      } catch (error) {
        failures.set(name, error);
      }
    }
    return failures;
  }
}
