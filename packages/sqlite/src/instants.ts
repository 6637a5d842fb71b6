import {
  type Codec,
  type ColumnType,
  DecodeError,
  decoders,
  formatInstant,
  type TimestampStorage,
} from '@athanor/core';
import { finerDigitsOf } from '@athanor/core/internal';

// SQLite has no type for instants. They are text, or numbers, in whichever form a program chose.

/** A form of text. `digits` is the least that a fraction has, and an `optional` one is left out when it is zero. */
interface Spelling {
  readonly separator: string;
  readonly digits: number;
  readonly optional: boolean;
  readonly zone: string;
}

const NAMED_SPELLINGS: Readonly<Record<string, string>> = {
  default: 'YYYY-MM-DD HH:MM:SS[.SSS]',
  mixed: 'YYYY-MM-DD HH:MM:SS[.SSS]',
  iso: 'YYYY-MM-DDTHH:MM:SS.SSSZ',
  microseconds: 'YYYY-MM-DD HH:MM:SS.SSSSSS',
};

function spellingOf(storage: TimestampStorage | undefined): Spelling {
  const form = NAMED_SPELLINGS[storage ?? 'default'] ?? storage!;
  const [, separator, bracket, fraction, zone] = /^.{10}(.).{8}(\[?)\.(S+)\]?(.*)$/.exec(form)!;
  return { separator: separator!, digits: fraction!.length, optional: bracket !== '', zone: zone! };
}

function encoderOf(storage: TimestampStorage | undefined): (date: Date) => unknown {
  if (storage === undefined || storage === 'mixed') return formatInstant;
  if (storage === 'epochSeconds') return (date) => date.getTime() / 1000;
  if (storage === 'epochMilliseconds') return (date) => date.getTime();
  const { separator, digits, optional, zone } = spellingOf(storage);
  return (date) => {
    const plain = formatInstant(date);
    if (plain.endsWith('infinity')) return plain;
    const isWhole = date.getUTCMilliseconds() === 0 && !finerDigitsOf(date);
    const fraction = optional && isWhole ? '' : `.${plain.slice(20).padEnd(digits, '0')}`;
    return `${plain.slice(0, 10)}${separator}${plain.slice(11, 19)}${fraction}${zone}`;
  };
}

const UNIX_EPOCH_IN_JULIAN_DAYS = 2_440_587.5;

/** Its size tells a number's unit. As seconds, 1e11 is past the year 5000, and as milliseconds it is in 1973. */
function millisecondsIn(number: number): number {
  if (Math.abs(number) > 1e11) return number;
  return number > 1_721_425 && number < 5_373_485 ? (number - UNIX_EPOCH_IN_JULIAN_DAYS) * 86_400_000 : number * 1000;
}

/** How a type's instants are stored. Any spelling of text is read. */
export function instantCodec(type: ColumnType): Codec & { encode(date: Date): unknown; decode(raw: unknown): Date } {
  const { storage } = type.details;
  const readText = decoders.timestamp(type);
  const decode = (raw: unknown): Date => {
    if (typeof raw === 'string') return readText(raw);
    const number = Number(raw);
    if (storage === 'epochMilliseconds') return new Date(Math.round(number));
    if (storage === 'epochSeconds') return new Date(Math.round(number * 1000));
    if (storage === 'mixed') return new Date(Math.round(millisecondsIn(number)));
    throw new DecodeError('it is a number, whose unit only the storage option can tell');
  };
  return { encode: encoderOf(storage), decode };
}

/** What stands between the day and the time in a type's text. Undefined if it stores numbers. */
export function separatorOf({ details: { storage } }: ColumnType): string | undefined {
  return storage?.startsWith('epoch') ? undefined : spellingOf(storage).separator;
}

/** The SQL of the present instant, or of the one that a date function takes as `at`, as a type stores it. */
export function clockFor({ details: { storage, secondDigits } }: ColumnType, at = "'now'"): string {
  const kept = typeof secondDigits === 'number' ? Math.min(secondDigits, 3) : 3;
  if (storage === 'epochSeconds' || storage === 'epochMilliseconds') {
    const exact = `cast(round(unixepoch(${at}, 'subsec') * 1000) as integer)`;
    const cut = kept === 3 ? exact : `(${exact} / ${10 ** (3 - kept)} * ${10 ** (3 - kept)})`;
    if (storage === 'epochMilliseconds') return cut;
    return kept === 3 ? `unixepoch(${at}, 'subsec')` : `(${cut} / 1000.0)`;
  }
  const { separator, digits, optional, zone } = spellingOf(storage);
  const tail = '0'.repeat(digits - kept) + zone;
  const form = `%Y-%m-%d${separator}%H:%M:%f`;
  const text =
    kept === 3
      ? `strftime('${form}${tail}', ${at})`
      : `(substr(strftime('${form}', ${at}), 1, ${20 + kept}) || '${tail}')`;
  return optional ? `replace(${text}, '.${'0'.repeat(digits)}', '')` : text;
}
