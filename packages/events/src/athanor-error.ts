/** The base class of every error that Athanor throws. Match on `code`: messages may be reworded. */
export class AthanorError extends Error {
  /** A stable identifier, such as `NOT_LOADED`. */
  readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, 'name', { value: new.target.name, writable: true, configurable: true });
  }
}
