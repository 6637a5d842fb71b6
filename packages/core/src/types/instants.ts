import { DecodeError } from '../errors.js';
import type { ColumnType } from './column-type.js';

const ZERO_DATE = '0000-00-00 00:00:00';

/** What databases store in place of an instant, by the time of the Date that stands for it. Each sorts as its Date does. */
export const STAND_INS: ReadonlyMap<number, string> = new Map([
  [8.64e15, 'infinity'],
  [-8.64e15, '-infinity'],
  [Date.parse('0000-01-01T00:00:00Z'), ZERO_DATE],
]);

/** The digits that a stored instant has past its milliseconds. */
export interface FinerDigits {
  /** Without zeros at the end, and never empty. */
  readonly digits: string;
  /** The type that read them. */
  readonly source: ColumnType;
}

class Given {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then puts its private fields on that object
    return object;
  }
}

/** Private fields on an ordinary Date. A property would show in comparisons, and a WeakMap is slow for every row. */
class FineDate extends Given {
  readonly #finer: FinerDigits;
  readonly #time: number;

  constructor(date: Date, finer: FinerDigits) {
    super(date);
    this.#finer = finer;
    this.#time = date.getTime();
  }

  static finerOf(date: Date): FinerDigits | undefined {
    return #finer in date && date.#time === date.getTime() ? date.#finer : undefined;
  }
}

/** The digits past its milliseconds that a Date was read with. It loses them when it is set to another time. */
export const finerDigitsOf: (date: Date) => FinerDigits | undefined = FineDate.finerOf;

/** A new Date, which carries any finer digits unseen. */
export function dateAt(time: number, finer: FinerDigits | undefined): Date {
  const date = new Date(time);
  if (finer) new FineDate(date, finer);
  return date;
}

export function isCalendarDay(year: number, month: number, day: number): boolean {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return false;
  if (month !== 2) return day <= 30 + ((month + (month >> 3)) & 1);
  return day <= (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28);
}

/** The number in a part of a text, or NaN. */
export function numberIn(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (!(digit >= 0 && digit <= 9)) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

const TAIL = /^(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?(?::(\d\d))?)?$/;
const FINER = /^\.\d{3}(\d*[1-9])/;

/** The days from 1970 to a day of the years 1 and on. `Date.UTC` is slow, and takes years below 100 to mean the 1900s. */
function daysSinceEpoch(year: number, month: number, day: number): number {
  // Counted from March, so that a leap day comes last.
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * months + 2) / 5) | 0) + day - 719_469;
}

/** Milliseconds from midnight UTC for what follows the day in an instant's text, or NaN. */
function timeOfDay(text: string): number {
  // The databases' own spellings come first, without a regular expression: this runs for every row.
  const { length } = text;
  const end = text[length - 3] === '+' && numberIn(text, length - 2, length) === 0 ? length - 3 : length;
  const plain = end === 19 || (end > 20 && end <= 23 && text[19] === '.');
  if (plain && text[13] === ':' && text[16] === ':') {
    const seconds = numberIn(text, 11, 13) * 3600 + numberIn(text, 14, 16) * 60 + numberIn(text, 17, 19);
    const time = seconds * 1000 + numberIn(text, 20, end) * (end === 21 ? 100 : end === 22 ? 10 : 1);
    if (!Number.isNaN(time)) return time;
  }
  const match = TAIL.exec(text.slice(10));
  if (!match) return Number.NaN;
  const seconds = (at: number): number =>
    Number(match[at] ?? 0) * 3600 + Number(match[at + 1] ?? 0) * 60 + Number(match[at + 2] ?? 0);
  const offset = match[5] === '-' ? -seconds(6) : seconds(6);
  return (seconds(1) - offset) * 1000 + Number((match[4] ?? '').slice(0, 3).padEnd(3, '0'));
}

function parseStandIn(text: string): Date {
  const spelt = /^0000-00-00(?: 00:00:00(?:\.0+)?)?$/.test(text) ? ZERO_DATE : text;
  for (const [time, standIn] of STAND_INS) if (standIn === spelt) return new Date(time);
  throw new DecodeError('it is not a date and time of the years 1 to 9999');
}

/** Reads an instant in ISO or SQL spelling. Text without a zone is UTC, and digits past milliseconds are cut. */
export function parseInstant(text: string): Date {
  const year = numberIn(text, 0, 4);
  const month = numberIn(text, 5, 7);
  const day = numberIn(text, 8, 10);
  const time = timeOfDay(text);
  if (Number.isNaN(time) || !isCalendarDay(year, month, day)) return parseStandIn(text);
  return new Date(daysSinceEpoch(year, month, day) * 86_400_000 + time);
}

/** Reads an instant as a value of a type. Its Date carries any digits past milliseconds, and so finds its row again. */
export function parseFineInstant(text: string, source: ColumnType): Date {
  const date = parseInstant(text);
  const digits = text.length > 23 && numberIn(text, 20, 24) >= 0 ? FINER.exec(text.slice(19))?.[1] : undefined;
  if (digits) new FineDate(date, { digits, source });
  return date;
}

const digit = (value: number, place: number): number => 48 + (((value / place) | 0) % 10);

/** Writes an instant in UTC as `YYYY-MM-DD HH:MM:SS`, with `.SSS` and any finer digits when those are not zero. */
export function formatInstant(date: Date): string {
  const year = date.getUTCFullYear();
  const standIn = year < 1 || year > 9999 ? STAND_INS.get(date.getTime()) : undefined;
  if (standIn) return standIn;
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const hour = date.getUTCHours();
  const minute = date.getUTCMinutes();
  const second = date.getUTCSeconds();
  const milli = date.getUTCMilliseconds();
  // One string, where joining the parts would make a dozen.
  // biome-ignore format: a line for each part
  const rest = String.fromCharCode(
    45, digit(month, 10), digit(month, 1),
    45, digit(day, 10), digit(day, 1),
    32, digit(hour, 10), digit(hour, 1),
    58, digit(minute, 10), digit(minute, 1),
    58, digit(second, 10), digit(second, 1),
    46, digit(milli, 100), digit(milli, 10), digit(milli, 1),
  );
  const finer = finerDigitsOf(date);
  return String(year).padStart(4, '0') + (finer ? rest + finer.digits : milli === 0 ? rest.slice(0, -4) : rest);
}

/** An instant as `toISOString` writes it, with any finer digits. `fromIsoText` reads it. */
export function isoText(date: Date): string {
  return `${date.toISOString().slice(0, -1)}${finerDigitsOf(date)?.digits ?? ''}Z`;
}

/** Reads what `isoText` wrote, as a value of a type. */
export function fromIsoText(text: string, source: ColumnType): Date {
  return /\.\d{4}/.test(text) ? parseFineInstant(text, source) : new Date(text);
}
