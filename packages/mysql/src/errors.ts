import { type ErrorDescription, redactError } from '@athanor/core';
import type { Server } from './server.js';

// By number: the driver names MariaDB's 4025 after an unrelated error of MySQL.
const NUMBERS: Readonly<Partial<Record<ErrorDescription['kind'], readonly number[]>>> = {
  unique: [1062, 1586],
  foreignKey: [1216, 1217, 1451, 1452],
  notNull: [1048, 1364],
  check: [3819, 4025],
  deadlock: [1213],
  serialization: [1020],
  lockTimeout: [1205, 3572],
  timeout: [1969, 3024],
  connection: [1047, 1053, 1152, 1153, 1927, 4031],
};

/** The errors whose message quotes a value. */
const QUOTING: readonly number[] = [1062, 1292, 1366, 1367, 1411, 1586, 1690, 1916, 1918, 3140];

const NEEDS_KEY =
  "the account's password may be sent only over TLS, or under the server's key. " +
  'Add ssl-mode=REQUIRED to the URL, or serverRsaPublicKeyFile=PATH, or on a network that you trust, allowPublicKeyRetrieval=true';

/** An error of the server or the driver. */
export interface MysqlError extends Error {
  errno?: number;
  code?: string;
  fatal?: boolean;
  sqlMessage?: string;
}

/** Sorts an error of mysql2, and takes the values of rows and parameters out of it. */
export function describeError(cause: unknown, server: Server): ErrorDescription {
  // Under Jest, the errors of Node's sockets are of another realm, and so no instances of Error.
  const error = ('message' in Object(cause) ? cause : new Error(String(cause))) as MysqlError;
  const { errno = 0 } = error;
  if (QUOTING.includes(errno)) {
    redactError(error, error.message.replace(/'.*'(?= for (?:key|column|function) )|'.*'/s, "'…'"));
    error.sqlMessage = error.message;
  }
  const known = (Object.keys(NUMBERS) as ErrorDescription['kind'][]).find((kind) => NUMBERS[kind]?.includes(errno));
  const named = /for key '(.*)'$|CONSTRAINT `((?:[^`]|``)*)`|^Check constraint '(.*)'/s.exec(error.message);
  // MySQL puts the table's name before a key's.
  const key = server.kind === 'mysql' ? named?.[1]?.replace(/^[^.]*\./, '') : named?.[1];
  return {
    kind: known ?? (error.fatal || errno < 0 ? 'connection' : 'other'),
    message: error.code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED' ? NEEDS_KEY : error.message || String(error.code),
    driverCode: errno > 0 ? String(errno) : error.code,
    constraint: key ?? named?.[2]?.replaceAll('``', '`') ?? named?.[3],
  };
}
