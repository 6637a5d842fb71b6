import { PersisterCommitError } from '../errors.js';
import type { Persister, PersisterContext, PersisterTransaction } from './persister.js';

/** The persisters that have joined a transaction. */
export class Participants {
  readonly #joined = new Map<Persister, PersisterTransaction>();

  /** `depth` is the number of open savepoints, which one that joins late must open too. */
  async join(persister: Persister, context: PersisterContext, depth: number): Promise<PersisterTransaction> {
    const known = this.#joined.get(persister);
    if (known) return known;
    const part = await persister.begin(context);
    this.#joined.set(persister, part);
    for (let level = 0; level < depth; level++) await part.savepoint?.();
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
