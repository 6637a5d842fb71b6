import { AthanorError } from './athanor-error.js';

// Bundlers and hot reload evaluate Athanor several times in one process. Each copy works by itself, but it does not
// know the classes of another. So objects carry a mark that every copy can read, and that names their own.
const COPY = Symbol.for('athanor.copy');
const THIS_COPY = {};

/** Marks an object, and whatever inherits from it, as made by this copy of Athanor. */
export function markAsOurs(owner: object): void {
  Object.defineProperty(owner, COPY, { value: THIS_COPY, configurable: true });
}

export function unmark(owner: object): void {
  Reflect.deleteProperty(owner, COPY);
}

/** The error for a mix of two copies. `subject` names the stranger. */
export function mixedCopiesError(subject: string): AthanorError {
  return new AthanorError(
    'DUPLICATE_PACKAGE',
    `${subject} comes from another copy of Athanor, and objects of two copies cannot be mixed. Under hot reload or ` +
      "in several bundles, keep only the driver's pool on globalThis, and call connect() in each copy. Otherwise " +
      'find the copies with `npm ls`, and do not mix the "athanor" package with the "@athanor/…" ones.',
  );
}

/** Throws if another copy of Athanor made a value. */
export function refuseOtherCopy(value: unknown, subject?: string): void {
  const copy = (value as { [COPY]?: object } | null | undefined)?.[COPY];
  if (copy === undefined || copy === THIS_COPY) return;
  throw mixedCopiesError(subject ?? (typeof value === 'function' ? `The class ${value.name}` : 'An object given here'));
}
