import { formatDecimal, parseDecimal } from './numbers.js';

// Other programs write numbers into JSON that a double cannot hold. A whole one is read as a bigint. Any other is read
// as the nearest double, and its digits are kept aside, to be written again for as long as that value stays. So are those
// of `1.0`, which other languages do not take for `1`.

type Container = Record<string, unknown>;

const keptDigits = new WeakMap<object, Map<string, string>>();
/** Most programs never meet such a number, and need not look for one. */
let hasKeptAny = false;

const MAY_BE_INEXACT = /\d[\d.]{15}|\d[eE][+-]?\d{3}|\d\.\d*0[\s,\]}]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Begins the string that stands for a number on its way through `JSON.parse` or `JSON.stringify`. */
const MARK = `number-${Math.random().toString(36).slice(2)}:`;

/** Whether a number's text comes back with the same value from a double. */
export function survivesAsDouble(text: string): boolean {
  const again = String(Number(text));
  if (again === text) return true;
  const [before, after] = [parseDecimal(text), parseDecimal(again)];
  return before !== undefined && after !== undefined && formatDecimal(before, 0) === formatDecimal(after, 0);
}

function reviveNumber(this: object, key: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
  const text = value.slice(MARK.length);
  if (/^-?\d+$/.test(text)) return BigInt(text);
  keptDigits.set(this, (keptDigits.get(this) ?? new Map()).set(key, text));
  hasKeptAny = true;
  return Number(text);
}

/** As `JSON.parse`, but no number is lost. */
export function parseJson(text: string): unknown {
  if (!MAY_BE_INEXACT.test(text)) return JSON.parse(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || (survivesAsDouble(token) && !/\.\d*0$/.test(token)) ? token : `"${MARK}${token}"`,
  );
  return marked.length === text.length ? JSON.parse(text) : JSON.parse(marked, reviveNumber);
}

/** Whether a JSON value has a number that `JSON.stringify` would refuse or shorten. */
export function holdsLongNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  return keptDigits.has(value) || Object.values(value).some(holdsLongNumber);
}

function markNumber(this: Container, key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return `${MARK}${value}`;
  const kept = keptDigits.get(this)?.get(key);
  return kept !== undefined && Number(kept) === value ? `${MARK}${kept}` : value;
}

/** As `JSON.stringify`, but it writes a bigint as a number, and a number that was read with all the digits that it had. */
export function formatJson(value: unknown): string {
  if (!holdsLongNumber(value)) return JSON.stringify(value);
  return JSON.stringify(value, markNumber).replace(new RegExp(`"${MARK}([^"]*)"`, 'g'), '$1');
}

/** Gives a copy of an object or an array the digits that were kept for the original. */
export function withDigitsOf<T extends object>(original: object, copy: T): T {
  const kept = keptDigits.get(original);
  if (kept) keptDigits.set(copy, kept);
  return copy;
}

/** Gives a value that replaces another the digits that were kept for that one, place by place. */
export function carryDigits(from: unknown, to: unknown): void {
  if (!hasKeptAny || from === to || typeof from !== 'object' || typeof to !== 'object' || !from || !to) return;
  if (!keptDigits.has(to)) withDigitsOf(from, to);
  for (const [key, item] of Object.entries(to)) carryDigits((from as Container)[key], item);
}
