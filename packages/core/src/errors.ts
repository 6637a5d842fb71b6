import { AthanorError } from '@athanor/events';
import { refuseOtherCopy } from '@athanor/events/internal';

/** A value does not fit its column. The message describes the value but never quotes it. */
export class InvalidValueError extends AthanorError {
  constructor(message: string, options?: { cause: unknown }) {
    super('INVALID_VALUE', message, options);
  }
}

/** A stored value cannot be read as its column's type without changing it. */
export class DecodeError extends AthanorError {
  constructor(message: string, options?: { cause: unknown }) {
    super('UNREADABLE_VALUE', message, options);
  }
}

/** A table, column or constraint is declared wrongly. */
export class SchemaError extends AthanorError {
  constructor(message: string, code = 'INVALID_SCHEMA') {
    super(code, message);
  }
}

/** A statement is built wrongly, or is past a limit. Nothing was sent. */
export class StatementError extends AthanorError {
  constructor(message: string, code = 'INVALID_STATEMENT') {
    super(code, message);
  }
}

/** The database lacks a feature, and no emulation would be exact. Nothing was sent. */
export class UnsupportedFeatureError extends AthanorError {
  readonly feature: string;

  constructor(dialect: string, feature: string, mend: string) {
    super('UNSUPPORTED_FEATURE', `The ${dialect} dialect does not support ${feature}. ${mend}`);
    this.feature = feature;
  }
}

/** A URL, an option or a driver is wrong or missing. */
export class ConfigurationError extends AthanorError {
  constructor(message: string, code = 'INVALID_CONFIGURATION', options?: { cause: unknown }) {
    super(code, message, options);
  }
}

/**
 * Names the kind of a value that is being refused, without revealing it, since values may be secrets.
 * If another copy of Athanor made it, that is the true cause of the refusal, and is thrown in its place.
 */
export function describeValue(value: unknown): string {
  refuseOtherCopy(value);
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === 'string' && name !== 'Object' ? `an instance of ${name}` : 'an object';
}
