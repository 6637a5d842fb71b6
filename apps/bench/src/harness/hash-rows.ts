import { createHash } from 'node:crypto';

export const hashRows = (tables: unknown[][]): string => createHash('sha1').update(tables.join()).digest('hex');
