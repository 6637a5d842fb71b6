import { inspect } from 'node:util';
import { AthanorError, type Dispatcher } from '@athanor/events';
import { checkOptions } from '../check-options.js';
import { checkCount } from '../driver/configuration.js';
import { ConfigurationError } from '../errors.js';
import type { EngineEvents, StatementEndEvent } from './events.js';

/** One statement in the log. */
export interface LogEntry extends Pick<StatementEndEvent, 'sql' | 'duration' | 'rowCount' | 'error' | 'replica'> {
  /** Only with the option `params`. */
  readonly params?: readonly unknown[];
}

/** The options of the statement log. */
export interface LogOptions {
  /** Logs only the statements that took at least so many milliseconds. */
  readonly slowerThan?: number | undefined;
  /** Adds the values of parameters, which may be secrets. */
  readonly params?: boolean | undefined;
  /** Takes each entry, as a line and as data. By default the line goes to standard error. */
  readonly write?: ((line: string, entry: LogEntry) => void) | undefined;
}

const ONE_LINE = { breakLength: Number.POSITIVE_INFINITY, compact: true, maxStringLength: 200, maxArrayLength: 50 };

function lineOf({ sql, duration, rowCount, error, replica, params }: LogEntry): string {
  const facts = [`${duration.toFixed(1)} ms`];
  if (error !== undefined) facts.push(error instanceof AthanorError ? error.code : 'failed');
  if (rowCount) facts.push(rowCount === 1 ? '1 row' : `${rowCount} rows`);
  if (replica !== undefined) facts.push(`replica ${replica}`);
  const values = params?.length ? ` -- ${inspect(params, ONE_LINE)}` : '';
  return `[${facts.join(', ')}] ${sql.replace(/\s+/g, ' ').trim()}${values}`;
}

export function logStatements(events: Dispatcher<EngineEvents>, log: true | LogOptions): void {
  const options = log === true ? {} : log;
  if (typeof options !== 'object' || !['undefined', 'function'].includes(typeof options.write))
    throw new ConfigurationError('The option log is true, or an object such as { slowerThan: 100, write(line) {} }.');
  checkOptions('The log', options, ['slowerThan', 'params', 'write']);
  checkCount('slowerThan', options.slowerThan, 0);
  const { slowerThan = 0, write = (line): void => console.error(line) } = options;
  events.on('statementEnd', ({ sql, duration, rowCount, error, replica, params }) => {
    if (duration < slowerThan) return;
    const entry = { sql, duration, rowCount, error, replica, ...(options.params === true && { params }) };
    write(lineOf(entry), entry);
  });
}
