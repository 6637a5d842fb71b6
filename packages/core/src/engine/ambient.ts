import { AsyncLocalStorage } from 'node:async_hooks';
import type { Transaction } from './transaction.js';

/** A callback that a transaction or savepoint is running, within those around it. */
export interface Frame {
  readonly transaction: Transaction;
  /** Whether the engine's own `execute` and `transaction` join it. */
  readonly ambient: boolean;
  readonly outer: Frame | undefined;
}

// Made on first use: on Node 20 a running AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<Frame | undefined> | undefined;

export function enterFrame<T>(transaction: Transaction, ambient: boolean, callback: () => T): T {
  storage ??= new AsyncLocalStorage();
  return storage.run({ transaction, ambient, outer: storage.getStore() }, callback);
}

export function leaveFrames<T>(callback: () => T): T {
  return storage ? storage.run(undefined, callback) : callback();
}

/** The innermost frame around the caller that passes a test. */
export function findFrame(test: (frame: Frame) => boolean): Frame | undefined {
  let frame = storage?.getStore();
  while (frame && !test(frame)) frame = frame.outer;
  return frame;
}
