import { DecodeError, SchemaError } from '../errors.js';
import { ColumnType, type TimestampStorage, unfit, wrongKind } from './column-type.js';
import { asDate } from './realms.js';

const FIRST_INSTANT = Date.parse('0001-01-01T00:00:00.000Z');
const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');
const STORAGES: readonly unknown[] = [undefined, 'iso', 'microseconds', 'epochSeconds', 'epochMilliseconds'];

export function timestampTypeFor(storage: TimestampStorage | undefined): ColumnType<Date> {
  if (!STORAGES.includes(storage)) {
    throw new SchemaError(`timestamp() has no storage '${storage}'. Use one of ${STORAGES.slice(1).join(', ')}.`);
  }
  return new ColumnType<Date>(
    'timestamp',
    storage ? `timestamp(${storage})` : 'timestamp',
    {
      normalize(given, subject): Date {
        const value = asDate(given) ?? wrongKind(subject, 'a Date', given);
        const time = value.getTime();
        if (!(time >= FIRST_INSTANT && time <= LAST_INSTANT)) unfit(subject, 'takes a valid Date in years 1 to 9999');
        return value;
      },
      equals: (a, b) => a.getTime() === b.getTime(),
      copy: (value) => new Date(value.getTime()),
    },
    storage ? { storage } : {},
  );
}

export const timestampType: ColumnType<Date> = timestampTypeFor(undefined);

function isCalendarDay(year: number, month: number, day: number): boolean {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return false;
  if (month !== 2) return day <= 30 + ((month + (month >> 3)) & 1);
  return day <= (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28);
}

export const dateType: ColumnType<string> = new ColumnType('date', 'date', {
  normalize(value, subject): string {
    if (typeof value !== 'string') wrongKind(subject, "a day as 'YYYY-MM-DD'", value);
    const valid =
      /^\d{4}-\d\d-\d\d$/.test(value) && isCalendarDay(digits(value, 0, 4), digits(value, 5, 7), digits(value, 8, 10));
    return valid ? value : unfit(subject, "takes a real day as 'YYYY-MM-DD'");
  },
});

export const timeType: ColumnType<string> = new ColumnType('time', 'time', {
  normalize(value, subject): string {
    if (typeof value !== 'string') wrongKind(subject, "a time as 'HH:MM:SS'", value);
    return /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(value) ? value : unfit(subject, "takes a time as 'HH:MM:SS'");
  },
});

function digits(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (!(digit >= 0 && digit <= 9)) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

const TAIL = /^(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?(?::(\d\d))?)?$/;
const FOUR_CENTURIES = 146_097 * 86_400_000;

/** Milliseconds from midnight UTC for what follows the day in an instant's text, or NaN. */
function timeOfDay(text: string): number {
  // The databases' own spellings come first, without a regular expression: this runs for every row.
  const end = text.endsWith('+00') ? text.length - 3 : text.length;
  const plain = end === 19 || (end > 20 && end <= 23 && text[19] === '.');
  if (plain && text[13] === ':' && text[16] === ':') {
    const seconds = digits(text, 11, 13) * 3600 + digits(text, 14, 16) * 60 + digits(text, 17, 19);
    const time = seconds * 1000 + digits(text, 20, end) * (end === 21 ? 100 : end === 22 ? 10 : 1);
    if (!Number.isNaN(time)) return time;
  }
  const match = TAIL.exec(text.slice(10));
  if (!match) return Number.NaN;
  const seconds = (at: number): number =>
    Number(match[at] ?? 0) * 3600 + Number(match[at + 1] ?? 0) * 60 + Number(match[at + 2] ?? 0);
  const offset = match[5] === '-' ? -seconds(6) : seconds(6);
  return (seconds(1) - offset) * 1000 + Number((match[4] ?? '').slice(0, 3).padEnd(3, '0'));
}

/** Reads an instant in ISO or SQL spelling. Text without a zone is UTC, and digits past milliseconds are cut. */
export function parseInstant(text: string): Date {
  const year = digits(text, 0, 4);
  const month = digits(text, 5, 7);
  const day = digits(text, 8, 10);
  const time = timeOfDay(text);
  if (Number.isNaN(time) || !isCalendarDay(year, month, day)) throw new DecodeError('it is not a date and time');
  // Date.UTC takes years below 100 to mean the 1900s, and the calendar repeats every 400 years.
  return new Date(Date.UTC(year + 400, month - 1, day) - FOUR_CENTURIES + time);
}

const digit = (value: number, place: number): number => 48 + (((value / place) | 0) % 10);

/** Writes an instant in UTC as `YYYY-MM-DD HH:MM:SS`, with `.SSS` when that is not zero. */
export function formatInstant(date: Date): string {
  const year = String(date.getUTCFullYear()).padStart(4, '0');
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
  return year + (milli === 0 ? rest.slice(0, -4) : rest);
}
