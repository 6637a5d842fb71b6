import {
  bigint,
  blob,
  boolean,
  date,
  decimal,
  double,
  enumOf,
  integer,
  json,
  table,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from '@athanor/core';
import { randomFrom } from './random.js';

const LABELS = ['zero', 'a', 'B', '10', '9', ''];
const instants = ['2024-02-29T23:59:59.999Z', '1970-01-01T00:00:00Z', '0050-06-01T12:00:00Z', '9999-12-30T23:59:59.5Z'];
const prefix = 'x'.repeat(1100);

/** Each kind of value: its declaration, and values that some database is apt to mistake. */
export const KINDS = {
  integer: [() => integer(), [0, 1, -1, 2, 3, -7, 10, 255, 32768, 2147483647, -2147483648]],
  bigint: [() => bigint(), [0n, 1n, -3n, 10n, 9007199254740992n, 9007199254740993n, -9007199254740993n, 2n ** 62n]],
  double: [() => double(), [0, 1, -1.5, 0.1, 2.5, 0.5, 1 / 3, 1e-7, 123456789.12345679, 0.9199999999999999, 1e21]],
  price: [() => decimal(8, 2), ['0.00', '1.00', '-1.00', '0.10', '2.50', '-0.05', '19.99', '10.00', '999999.99']],
  wide: [
    () => decimal(30, 10),
    ['0', '1', '-0.0000000001', '2.5', '10', '9007199254740993.0000000001', '9007199254740993.0000000002'],
  ],
  unsigned: [() => integer({ bits: 16, unsigned: true }), [0, 1, 2, 255, 65_535]],
  real: [() => double({ bits: 32 }), [0, 1, 0.1, -2.5, 16_777_216]],
  fixed: [() => varchar(4, { fixed: true }), ['', 'a', 'A', 'ab', ' a', '007', 'é😀']],
  fineTime: [
    () => time({ precision: 6 }),
    ['00:00:00', '10:11:28', '10:11:28.5', '10:11:28.000001', '23:59:59.999999'],
  ],
  zoneless: [() => timestamp({ precision: 6, zone: false }), instants.map((iso) => new Date(iso))],
  boolean: [() => boolean(), [true, false]],
  text: [
    () => text(),
    [
      '',
      ' ',
      'a',
      'a ',
      'A',
      'é',
      'É',
      'ß',
      '😀',
      '🙂',
      '007',
      '7',
      '%',
      '_',
      '\\',
      `'"?`,
      'null',
      `${prefix}b`,
      `${prefix}a`,
    ],
  ],
  varchar: [() => varchar(12), ['', 'a', 'a ', 'A', 'ab', 'e', 'é', '007', '7', '1e1', '10', 'a%', 'zero', '😀']],
  uuid: [
    () => uuid(),
    [
      '00000000-0000-0000-0000-000000000000',
      'ffffffff-0000-1000-8000-000000000001',
      '0000000a-ffff-1fff-8fff-ffffffffffff',
    ],
  ],
  enum: [() => enumOf(LABELS), LABELS],
  timestamp: [
    () => timestamp(),
    [...instants, '2024-03-01T00:00:00Z', '2021-01-03T10:11:28.010Z'].map((iso) => new Date(iso)),
  ],
  date: [() => date(), ['2024-02-29', '2024-03-01', '1970-01-01', '0050-06-01', '9999-12-30']],
  time: [() => time(), ['00:00:00', '10:11:28', '10:00:28', '09:00:00', '23:59:59']],
  json: [
    () => json(),
    [
      { a: 1, b: 'x' },
      { b: 'x', a: 1 },
      { a: '1', b: null },
      { a: [0.9199999999999999, true], b: { a: 'é😀' } },
      { a: false, 'a.b': '"\\' },
      [1, 'a', { a: 2.5 }],
      [],
      {},
      'a',
      '1',
      1e21,
      true,
    ],
  ],
  blob: [
    () => blob(),
    [[], [0], [0, 0], [97], [65], [97, 32], [255, 254], [195, 169]].map((bytes) => Uint8Array.from(bytes)),
  ],
};

/** Two columns of each kind, named as `price1` and `price2`. The second may be null. */
export const sample = table('sample', {
  id: integer().primaryKey(),
  ...Object.fromEntries(
    Object.entries(KINDS).flatMap(([kind, [declare]]) => [
      [`${kind}1`, declare()],
      [`${kind}2`, declare().nullable()],
    ]),
  ),
});

export function randomRow(random, id) {
  const row = { id };
  for (const [kind, [, values]] of Object.entries(KINDS)) {
    row[`${kind}1`] = random.pick(values);
    row[`${kind}2`] = random.chance(0.25) ? null : random.pick(values);
  }
  return row;
}

const random = randomFrom(0);
export const ROWS = Array.from({ length: 20 }, (_, id) => randomRow(random, id));
