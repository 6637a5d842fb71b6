import { SchemaError } from '../errors.js';
import { ColumnType, type TypeDetails, unfit, wrongKind } from './column-type.js';
import { dateAt, finerDigitsOf, isCalendarDay, numberIn, STAND_INS } from './instants.js';
import { asDate } from './realms.js';

const FIRST_INSTANT = Date.parse('0001-01-01T00:00:00.000Z');
const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');
const NAMED_STORAGES: readonly unknown[] = ['iso', 'microseconds', 'epochSeconds', 'epochMilliseconds', 'mixed'];
// A fraction that may be left out cannot go with a Z, which would sort after the point.
const SPELT_STORAGE = /^YYYY-MM-DD[ T]HH:MM:SS(\.(SSS){1,2}(Z|\+00:00)?|\[\.(SSS){1,2}\](\+00:00)?)$/;

/** How many digits of a second a type is declared to keep, if it says. */
export function secondDigitsOf({ details: { secondDigits } }: ColumnType): number | undefined {
  return secondDigits === 'max' ? 6 : secondDigits;
}

function checkInstant(value: unknown, subject: string): Date {
  const date = asDate(value) ?? wrongKind(subject, 'a Date', value);
  const time = date.getTime();
  if ((time >= FIRST_INSTANT && time <= LAST_INSTANT) || STAND_INS.has(time)) return date;
  return unfit(subject, 'takes a valid Date in years 1 to 9999');
}

/** An instant as a column will hold it. The databases would round, each in its own way, so it is cut first. */
function storedInstant(value: unknown, subject: string, type: ColumnType): Date {
  const date = checkInstant(value, subject);
  const finer = finerDigitsOf(date);
  const declared = secondDigitsOf(type);
  // A column that does not say what it keeps is known to keep only what was read from it.
  if (declared === undefined) return finer && finer.source !== type ? new Date(date.getTime()) : date;
  if (declared <= 3) {
    const tick = 10 ** (3 - declared);
    const time = Math.floor(date.getTime() / tick) * tick;
    return finer || time !== date.getTime() ? new Date(time) : date;
  }
  if (!finer || finer.digits.length <= declared - 3) return date;
  const digits = finer.digits.slice(0, declared - 3).replace(/0+$/, '');
  return dateAt(date.getTime(), digits ? { digits, source: type } : undefined);
}

const instants = {
  equals: (a: Date, b: Date): boolean =>
    a.getTime() === b.getTime() && finerDigitsOf(a)?.digits === finerDigitsOf(b)?.digits,
  copy: (value: Date): Date => dateAt(value.getTime(), finerDigitsOf(value)),
};

export function timestampTypeFor({ storage, secondDigits, zone }: TypeDetails): ColumnType<Date> {
  if (storage !== undefined && !NAMED_STORAGES.includes(storage) && !SPELT_STORAGE.test(storage)) {
    throw new SchemaError(
      `timestamp() has no storage '${storage}'. Use one of ${NAMED_STORAGES.join(', ')}, or a form such as YYYY-MM-DDTHH:MM:SS[.SSSSSS].`,
    );
  }
  if (/^(iso|epoch)|\.SSSZ/.test(storage ?? '') && (secondDigits === 'max' || (secondDigits ?? 0) > 3))
    throw new SchemaError(`The storage '${storage}' keeps milliseconds, so it takes a precision of at most 3.`);
  const key = storage ? `timestamp(${storage})` : 'timestamp';
  const details = storage ? { storage } : {};
  const compared = new ColumnType<Date>('timestamp', key, { ...instants, normalize: checkInstant }, details);
  const type = new ColumnType<Date>('timestamp', key, { ...instants, normalize: storedInstant, compared }, details);
  return type.refine({ secondDigits, zone });
}

export const timestampType: ColumnType<Date> = timestampTypeFor({});

/** What PostgreSQL stores in place of a day, and MySQL's days of which a part is zero. */
export const DAY_STAND_IN: RegExp = /^(-?infinity|\d{4}-(00-\d\d|\d\d-00))$/;

function checkDay(value: unknown, subject: string): string {
  if (typeof value !== 'string') wrongKind(subject, "a day as 'YYYY-MM-DD'", value);
  const isDay =
    /^\d{4}-\d\d-\d\d$/.test(value) &&
    isCalendarDay(numberIn(value, 0, 4), numberIn(value, 5, 7), numberIn(value, 8, 10));
  if (isDay || ['infinity', '-infinity', '0000-00-00'].includes(value)) return value;
  return unfit(subject, "takes a real day as 'YYYY-MM-DD'");
}

export const dateType: ColumnType<string> = new ColumnType('date', 'date', {
  normalize: checkDay,
  compared: new ColumnType('date', 'date', {
    normalize: (value, subject) =>
      typeof value === 'string' && DAY_STAND_IN.test(value) ? value : checkDay(value, subject),
  }),
});

const TIME_OF_DAY = /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?$/;
/** An existing column may hold the end of a day on PostgreSQL, and a span of time on MySQL. */
const ANY_TIME = /^-?\d{2,3}:[0-5]\d:[0-5]\d(\.\d+)?$/;

function checkTime(value: unknown, subject: string, form: RegExp, digits: number): string {
  const expected = `a time as 'HH:MM:SS${digits > 0 ? `[.${'S'.repeat(digits)}]` : ''}'`;
  if (typeof value !== 'string') wrongKind(subject, expected, value);
  const [whole = '', given = ''] = value.split('.');
  const fraction = given.replace(/0+$/, '');
  if (!form.test(value) || fraction.length > digits) unfit(subject, `takes ${expected}`);
  return fraction ? `${whole}.${fraction}` : whole;
}

export const timeType: ColumnType<string> = new ColumnType('time', 'time', {
  normalize: (value, subject, type) => checkTime(value, subject, TIME_OF_DAY, secondDigitsOf(type) ?? 0),
  compared: new ColumnType('time', 'time', { normalize: (value, subject) => checkTime(value, subject, ANY_TIME, 6) }),
});
