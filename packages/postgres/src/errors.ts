import { type ErrorDescription, redactError } from '@athanor/core';

const KINDS: Readonly<Record<string, ErrorDescription['kind']>> = {
  '23505': 'unique',
  '23503': 'foreignKey',
  '23001': 'foreignKey',
  '23502': 'notNull',
  '23514': 'check',
  '40P01': 'deadlock',
  '40001': 'serialization',
  '55P03': 'lockTimeout',
  '57014': 'timeout',
};

/** What the server says of an error. One without a `severity` came from the socket or the driver. */
export interface ServerError extends Error {
  code?: string;
  severity?: string;
  routine?: string;
  constraint?: string;
  detail?: string | undefined;
  where?: string | undefined;
}

/** Whether a prepared statement failed only because a table has changed since. */
export const isStalePlan = ({ code, routine }: ServerError): boolean =>
  code === '0A000' && routine === 'RevalidateCachedQuery';

/** Sorts an error of the server or the driver, and takes the values of rows and parameters out of it. */
export function describeError(cause: unknown): ErrorDescription {
  // Under Jest, the errors of Node's sockets are of another realm, and so no instances of Error.
  const error = ('message' in Object(cause) ? cause : new Error(String(cause))) as ServerError;
  const { code = '', severity, constraint } = error;
  if (/^2[23]/.test(code)) {
    if (code.startsWith('22')) redactError(error, error.message.replace(/".*"/s, '"…"'));
    error.detail = error.detail?.startsWith('Key (') ? error.detail.replace(/\)=\(.*\)/s, ')=(…)') : undefined;
    error.where = undefined;
  }
  const lost = severity === undefined || severity === 'FATAL' || severity === 'PANIC' || /^(57P0|0800)/.test(code);
  // The stale statement has been dropped, so the transaction will pass when it is run again.
  const kind = KINDS[code] ?? (lost ? 'connection' : isStalePlan(error) ? 'serialization' : 'other');
  return { kind, message: error.message || code, driverCode: code || undefined, constraint };
}
