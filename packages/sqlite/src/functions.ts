import { parseJson, timestamp } from '@athanor/core';
import { decimalFunctions, decimalSum } from './decimal-functions.js';
import { instantCodec } from './instants.js';

/** Maps one character to one, as the other databases do: `ß` stays, and does not become `SS`. */
function mapCase(text: string, convert: (text: string) => string): string {
  return text.replace(/[ -~]+|./gsu, (run) => {
    const converted = convert(run);
    return converted.length === run.length ? converted : run;
  });
}

export const lowerCase = (text: unknown): string =>
  mapCase(String(text), (run) => (run === 'İ' ? 'i' : run.toLowerCase()));

/** Rewrites a `like` pattern for `glob`, which heeds case where SQLite's `like` does not. */
export function globOf(pattern: unknown): string {
  return String(pattern).replace(/\\(.)|[%_*?[]/gsu, (match, escaped: string | undefined) => {
    if (match === '%' || match === '_') return match === '%' ? '*' : '?';
    const literal = escaped ?? match;
    return '*?['.includes(literal) ? `[${literal}]` : literal;
  });
}

function sortedKeys(_key: string, value: unknown): unknown {
  // No string of JSON has this character.
  if (typeof value === 'bigint') return `\0${value}`;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

const anyInstant = instantCodec(timestamp({ storage: 'mixed' }).definition.type);

const functions: Record<string, (...args: never[]) => unknown> = {
  ...decimalFunctions,
  athanor_lower: lowerCase,
  athanor_upper: (text: unknown) => mapCase(String(text), (run) => run.toUpperCase()),
  athanor_glob: globOf,
  athanor_instant: (stored: unknown) => anyInstant.encode(anyInstant.decode(stored)),
  athanor_json_key: (text: unknown) => JSON.stringify(parseJson(String(text)), sortedKeys),
  // The other databases round a double's halves to the even neighbour.
  athanor_round: (value: number | bigint) =>
    BigInt(Math.abs(Number(value) % 1) === 0.5 ? 2 * Math.round(Number(value) / 2) : Math.round(Number(value))),
  // SQLite's own reading of a double from text can be off in the last bit.
  athanor_double: (text: string) => Number(text),
  athanor_digits: (double: number) => String(double),
};

/** An aggregate function. `inverse` takes a value out again, for a moving window. */
export interface SqliteAggregate {
  start(): unknown;
  step(total: never, value: never): unknown;
  inverse(total: never, value: never): unknown;
  result(total: never): unknown;
}

const nullForNull =
  (call: (...args: never[]) => unknown) =>
  (...args: unknown[]): unknown =>
    args.includes(null) ? null : call(...(args as never[]));

/**
 * The functions that queries use, by name. They are deterministic, and take integers as bigints. No schema uses them, so
 * other programs can open the file.
 */
export const sqliteFunctions: {
  readonly scalars: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  readonly aggregates: Readonly<Record<string, SqliteAggregate>>;
} = {
  scalars: Object.fromEntries(Object.entries(functions).map(([name, call]) => [name, nullForNull(call)])),
  aggregates: { athanor_decimal_sum: decimalSum },
};
