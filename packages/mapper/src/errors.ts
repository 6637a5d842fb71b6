import { AthanorError } from '@athanor/events';

/** An attribute was read that has not been loaded. */
export class NotLoadedError extends AthanorError {
  constructor(message: string) {
    super('NOT_LOADED', message);
  }
}

/** A class or a relationship is declared wrongly. */
export class MappingError extends AthanorError {
  constructor(message: string, options?: { cause: unknown }) {
    super('INVALID_MAPPING', message, options);
  }
}

/** An object is not in the state that an operation needs: it is deleted, detached or in another session, say. */
export class ObjectStateError extends AthanorError {}
