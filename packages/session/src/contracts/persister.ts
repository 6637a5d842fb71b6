import type { ExecuteOptions, MaybePromise, Transaction } from '@athanor/core';
import type { ColumnAttribute, ColumnChanges, Mapper } from '@athanor/mapper';
import type { Session } from './session.js';

/** One object's row, as a persister gets it. It holds the planned values, whatever the object has been given since. */
export interface RowWrite {
  readonly kind: 'insert' | 'update' | 'delete';
  readonly entity: object;
  readonly mapper: Mapper;
  /** Its class and key, for messages. */
  readonly label: string;
  /** What an update sets. */
  readonly attributes: readonly ColumnAttribute[];
  /** The same by name, with the old and new values. For an insert, all that has a value. */
  readonly changes: ColumnChanges;
  /** The primary key that finds the row, by attribute name. For an insert it lacks what is yet to be generated. */
  readonly key: Readonly<Record<string, unknown>>;
  /** All known values after the write, by attribute name. */
  readonly values: Readonly<Record<string, unknown>>;
  /** An attribute's value after the write. It is undefined if the store is to generate it, or it is not loaded. */
  value(attribute: ColumnAttribute): unknown;
  /** An attribute's value before the write. */
  storedValue(attribute: ColumnAttribute): unknown;
  /** True for an extra update that takes a row out of a cycle. It neither checks nor advances the version. */
  readonly auxiliary: boolean;
  /** Reports a value that the store chose, such as a generated key. */
  generate(attribute: ColumnAttribute | string, value: unknown): void;
  /** Reports that the store was already as the write would leave it. The plan of `afterFlush` then leaves it out. */
  skip?(): void;
}

/** What a persister is given when it joins a transaction. */
export interface PersisterContext {
  readonly session: Session;
  /** The database's transaction, for SQL that must commit with the rest. */
  readonly transaction: Transaction;
  /** Pass these with each statement: they carry the session's tenant and limits. */
  readonly options: ExecuteOptions;
}

/** A persister's part in one transaction. A batch holds objects of one hierarchy, none of which depends on another. */
export interface PersisterTransaction {
  /** Gets all of a flush's rows for this persister before anything is written anywhere. A throw fails the flush. */
  validate?(writes: readonly RowWrite[]): MaybePromise<void>;
  insert(writes: readonly RowWrite[]): MaybePromise<void>;
  update(writes: readonly RowWrite[]): MaybePromise<void>;
  delete(writes: readonly RowWrite[]): MaybePromise<void>;
  /** Savepoints nest. Each is ended by one call of either of the next two. A store of its own needs them to write in one. */
  savepoint?(): MaybePromise<void>;
  releaseSavepoint?(): MaybePromise<void>;
  rollbackToSavepoint?(): MaybePromise<void>;
  /** The last chance to refuse, before the database commits. Do here all that can fail. */
  prepare?(): MaybePromise<void>;
  /** Called after the database has committed. A throw undoes nothing, and reaches the caller as a `PersisterCommitError`. */
  commit?(): MaybePromise<void>;
  /** Called in place of `commit`, perhaps after `prepare`. */
  rollback?(): MaybePromise<void>;
}

/** Writes the objects of the classes that it is chosen for. */
export interface Persister {
  readonly name: string;
  /** The bulk statements that may go straight to its classes' tables. Others are refused, since they would bypass it. */
  readonly bulk?: readonly RowWrite['kind'][];
  /** Its `delete` leaves the row in place, so links and references to it stay, and only such classes are cascaded to. */
  readonly keepsRows?: boolean;
  /** With `keepsRows`: whether an object's row is one that it has deleted before. No cascade deletes that again. */
  alreadyDeleted?(entity: object, mapper: Mapper): boolean;
  /** Called at the first flush of a transaction that has something for it. */
  begin(context: PersisterContext): MaybePromise<PersisterTransaction>;
}

/** Offers a persister for a class. */
export type PersisterFinder = (mapper: Mapper) => Persister | undefined;
