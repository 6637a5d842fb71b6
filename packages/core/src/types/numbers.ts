import { SchemaError } from '../errors.js';
import { ColumnType, unfit, wrongKind } from './column-type.js';

/** The most digits that all three databases hold in a decimal. */
export const MAX_PRECISION = 65;
export const MAX_SCALE = 30;

export const integerType: ColumnType<number> = new ColumnType('integer', 'integer', {
  normalize(value, subject): number {
    if (typeof value !== 'number') wrongKind(subject, 'an integer', value);
    if (!Number.isSafeInteger(value)) unfit(subject, 'takes a whole number within ±(2^53 - 1)');
    return value === 0 ? 0 : value;
  },
});

/** Without `bits` it has 32. */
export function integerTypeFor(bits: number | undefined, unsigned: boolean | undefined): ColumnType<number> {
  const count = 2 ** (bits ?? 32);
  const [least, most] = unsigned ? [0, count - 1] : [-count / 2, count / 2 - 1];
  const normalize = (value: unknown, subject: string): number => {
    const number = integerType.check(value, subject)!;
    return number >= least && number <= most ? number : unfit(subject, `takes a whole number from ${least} to ${most}`);
  };
  return integerType.refine({ bits, unsigned }, { normalize });
}

export const bigintType: ColumnType<bigint> = new ColumnType('bigint', 'bigint', {
  normalize(value, subject): bigint {
    if (typeof value !== 'bigint') wrongKind(subject, 'a bigint, such as 1n', value);
    if (BigInt.asIntN(64, value) !== value) unfit(subject, 'takes a bigint that fits 64 signed bits');
    return value;
  },
});

export const unsignedBigintType: ColumnType<bigint> = bigintType.refine(
  { unsigned: true },
  {
    compared: undefined,
    normalize(value, subject): bigint {
      if (typeof value !== 'bigint') wrongKind(subject, 'a bigint, such as 1n', value);
      return BigInt.asUintN(64, value) === value ? value : unfit(subject, 'takes a bigint from 0 to 2^64 - 1');
    },
  },
);

export const doubleType: ColumnType<number> = new ColumnType('double', 'double', {
  normalize(value, subject): number {
    if (typeof value !== 'number') wrongKind(subject, 'a number', value);
    if (!Number.isFinite(value)) unfit(subject, 'takes a finite number, not NaN or Infinity');
    return value === 0 ? 0 : value;
  },
});

/** The number with the fewest digits that 32 bits hold as they hold this one: 0.1, and not 0.10000000149011612. */
export function shortestReal(value: number): number {
  const real = Math.fround(value);
  // Any number of up to six digits comes out of the first round, and nine always suffice.
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(real.toPrecision(digits));
    if (Math.fround(short) === real) return short;
  }
  return Number(real.toPrecision(9));
}

export const realType: ColumnType<number> = doubleType.refine(
  { bits: 32 },
  {
    compared: undefined,
    normalize(value, subject): number {
      const number = doubleType.check(value, subject)!;
      const short = shortestReal(number);
      if (number === short || number === Math.fround(number)) return short;
      return unfit(subject, 'has 32 bits, which do not hold the value. Round it with Math.fround() first');
    },
  },
);

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;

/** A decimal's digits, without leading or trailing zeros. */
export interface DecimalParts {
  readonly negative: boolean;
  readonly whole: string;
  readonly fraction: string;
}

/** Splits decimal text, which may have an exponent. Undefined if it is not a number. */
export function parseDecimal(text: string): DecimalParts | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  let whole = match[2] ?? '';
  let fraction = match[3] ?? '';
  if (match[4] !== undefined) {
    const point = whole.length + Number(match[4]);
    const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
    whole = digits.slice(0, Math.max(0, point));
    fraction = digits.slice(whole.length);
  }
  whole = whole.replace(/^0+/, '');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  fraction = fraction.slice(0, end);
  return { negative: match[1] === '-' && whole + fraction !== '', whole, fraction };
}

/** Writes a decimal with at least `scale` places. It never drops a digit. */
export function formatDecimal({ negative, whole, fraction }: DecimalParts, scale: number): string {
  const places = fraction.padEnd(scale, '0');
  return `${negative ? '-' : ''}${whole || '0'}${places && `.${places}`}`;
}

/** What PostgreSQL's `numeric` holds besides numbers. */
export const NOT_NUMBERS: readonly unknown[] = ['NaN', 'Infinity', '-Infinity'];

/** A decimal with no precision. It keeps the places that it is given, as the database does. */
export const anyDecimalType: ColumnType<string> = new ColumnType('decimal', 'decimal', {
  normalize(value, subject): string {
    if (typeof value !== 'string') wrongKind(subject, "a decimal as a string, such as '1.50'", value);
    if (NOT_NUMBERS.includes(value)) return value;
    const parts = parseDecimal(value) ?? unfit(subject, "takes a decimal, such as '1.50'");
    return formatDecimal(parts, /\.(\d*)$/.exec(value)?.[1]?.length ?? 0);
  },
});

const decimalTypes = new Map<string, ColumnType<string>>();

export function decimalType(precision: number, scale: number): ColumnType<string> {
  const key = `decimal(${precision},${scale})`;
  const known = decimalTypes.get(key);
  if (known) return known;
  const whole = Number.isInteger(precision) && Number.isInteger(scale);
  if (!whole || precision < 1 || precision > 1000 || scale < 0 || scale > precision) {
    throw new SchemaError(`${key} is not a type. Give a precision of 1 to 1000, and a scale no larger.`);
  }
  const normalize = (value: unknown, subject: string): string => {
    if (typeof value !== 'string') wrongKind(subject, "a decimal as a string, such as '1.50'", value);
    const parts = parseDecimal(value) ?? unfit(subject, "takes a decimal, such as '1.50'");
    if (parts.fraction.length > scale) unfit(subject, `keeps ${scale} decimal places. Round the value first`);
    if (parts.whole.length > precision - scale) {
      unfit(subject, `keeps ${precision - scale} digits before the point, and the value has more`);
    }
    return formatDecimal(parts, scale);
  };
  const type = new ColumnType('decimal', key, { normalize }, { precision, scale });
  decimalTypes.set(key, type);
  return type;
}

/** Whether arithmetic applies to a type. */
export function isNumeric({ family }: ColumnType): boolean {
  return family === 'integer' || family === 'bigint' || family === 'double' || family === 'decimal';
}
