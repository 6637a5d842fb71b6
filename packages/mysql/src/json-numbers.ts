import { type Codec, InvalidValueError } from '@athanor/core';

// MySQL 8 reads a JSON number by making a double of its digits and scaling that by a power of ten. Both steps round, so
// about one double in nine comes out as its neighbour. Each double has many spellings, and one that survives is sent.

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const MAX_ZEROS = 60;

function scaled(value: number, exponent: number): number {
  if (exponent < -308) return scaled(scaled(value, -308), exponent + 308);
  return exponent < 0 ? value / Number(`1e${-exponent}`) : value * Number(`1e${exponent}`);
}

/** What MySQL 8 makes of whole `digits` times a power of ten. Digits past 64 bits must be zeros. */
function asMysqlReads(digits: string, exponent: number, negative: boolean): number {
  const most = negative ? 2n ** 63n : 2n ** 64n - 1n;
  let held = Math.min(digits.length, 20);
  while (BigInt(digits.slice(0, held)) > most) held--;
  let value = Number(digits.slice(0, held));
  for (let i = held; i < digits.length; i++) value *= 10;
  return scaled(value, exponent);
}

/** A spelling of a double that MySQL 8, and any exact reader too, takes for that very double. */
function exactSpelling(value: number): string {
  const size = Math.abs(value);
  for (let zeros = 0; zeros <= MAX_ZEROS; zeros++) {
    for (const length of [17, 18]) {
      const [mantissa = '', power] = size.toExponential(length - 1).split('e');
      const digits = mantissa.replace('.', '') + '0'.repeat(zeros);
      const exponent = Number(power) - digits.length + 1;
      if (asMysqlReads(digits, exponent, value < 0) === size) return `${value < 0 ? '-' : ''}${digits}e${exponent}`;
    }
  }
  throw new InvalidValueError(
    'MySQL would change the last digit of a number in this JSON value. Store it as a string.',
  );
}

/** Up to 15 digits and 22 places, neither step rounds before the last. Whole numbers of 63 bits are read as they are. */
const isSafe = (number: string): boolean => /^-?\d{1,18}$/.test(number) || /^-?[\d.]{1,16}$/.test(number);

function respell(token: string): string {
  const isDouble = !token.startsWith('"') && String(Number(token)) === token;
  return isDouble && !isSafe(token) ? exactSpelling(Number(token)) : token;
}

/** A codec of JSON whose numbers survive MySQL 8's parser. */
export function withExactNumbers({ encode, decode }: Codec): Codec {
  return {
    encode: (value: never) => String(encode ? encode(value) : value).replace(STRING_OR_NUMBER, respell),
    decode,
  };
}
