import { type DecimalParts, formatDecimal, InvalidValueError, parseDecimal } from '@athanor/core';
import { NUMERIC_DIGITS } from './codecs.js';

type Stored = string | number | bigint;

/** The number `units / 10^scale`. */
interface Scaled {
  readonly units: bigint;
  readonly scale: number;
}

function partsOf(value: Stored): DecimalParts {
  const parts = parseDecimal(typeof value === 'number' ? value.toPrecision(NUMERIC_DIGITS) : String(value).trim());
  if (parts) return parts;
  throw new InvalidValueError('A value that is used as a decimal is not a number.');
}

function scaled(value: Stored): Scaled {
  const { negative, whole, fraction } = partsOf(value);
  return { units: BigInt(`${negative ? '-' : ''}0${whole}${fraction}`), scale: fraction.length };
}

/** Rounds halves away from zero, as PostgreSQL and MySQL do. */
function unitsAt({ units, scale }: Scaled, wanted: number): bigint {
  if (wanted >= scale) return units * 10n ** BigInt(wanted - scale);
  const divisor = 10n ** BigInt(scale - wanted);
  return (units + (units < 0n ? -divisor : divisor) / 2n) / divisor;
}

function written(value: Scaled, scale: number): string {
  return formatDecimal(partsOf(`${unitsAt(value, scale)}e-${scale}`), scale);
}

function add(a: Scaled, b: Scaled, sign: bigint): Scaled {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + sign * unitsAt(b, scale), scale };
}

const nines = (digits: string): string => digits.replace(/\d/g, (digit) => String(9 - Number(digit)));

/** Text that sorts as the numbers do. Below zero the digits are turned over, and `~` sorts after any digit. */
function sortKey(value: Stored): string {
  const { negative, whole, fraction } = partsOf(value);
  const digits = String(whole.length).padStart(4, '0') + whole + fraction;
  return negative ? `-${nines(digits)}~` : `=${digits}`;
}

function fromSortKey(key: string): string {
  const negative = key.startsWith('-');
  const digits = negative ? nines(key.slice(1, -1)) : key.slice(1);
  const point = 4 + Number(digits.slice(0, 4));
  return formatDecimal({ negative, whole: digits.slice(4, point), fraction: digits.slice(point) }, 0);
}

/** A value as a column of that precision and scale stores it. */
function fit(value: Stored, precision: bigint, scale: bigint): string | number {
  const text = written(scaled(value), Number(scale));
  if (partsOf(text).whole.length > precision - scale)
    throw new InvalidValueError(`A computed value does not fit decimal(${precision},${scale}).`);
  return precision > NUMERIC_DIGITS ? text : Number(text);
}

function calculate(left: Stored, operator: string, right: Stored, scale: bigint): string {
  const [a, b] = [scaled(left), scaled(right)];
  const result =
    operator === '*' ? { units: a.units * b.units, scale: a.scale + b.scale } : add(a, b, operator === '+' ? 1n : -1n);
  return written(result, Number(scale));
}

/** The functions that give SQLite exact decimals, by name. */
export const decimalFunctions = {
  athanor_decimal: fit,
  athanor_decimal_calculate: calculate,
  athanor_decimal_key: sortKey,
  athanor_decimal_from_key: fromSortKey,
};

interface Total {
  readonly value: Scaled;
  readonly count: number;
}

const step =
  (sign: 1 | -1) =>
  (total: Total, next: Stored | null): Total =>
    next === null ? total : { value: add(total.value, scaled(next), BigInt(sign)), count: total.count + sign };

/** The exact `sum` of decimals, which also works over a window. */
export const decimalSum = {
  start: (): Total => ({ value: { units: 0n, scale: 0 }, count: 0 }),
  step: step(1),
  inverse: step(-1),
  result: ({ value, count }: Total): string | null => (count === 0 ? null : written(value, value.scale)),
};
