import {
  bigint,
  boolean,
  type Column,
  type ColumnDescription,
  DecodeError,
  type Executor,
  sql,
  sqlText,
  type TablePlace,
  type TimestampStorage,
  text,
  timestamp,
  untyped,
  uuid,
} from '@athanor/core';
import { instantCodec } from '../instants.js';
import { quote } from '../quote.js';
import { grammar } from './grammar.js';

// SQLite stores whatever it is given, so only a column's values tell how to declare it.

/** The declaration that suits a column's values, and what its users should know of that. */
export interface Finding {
  readonly column: Column;
  readonly note?: string;
}

/** A table, and the name of one of its columns. */
export type ColumnPlace = readonly [TablePlace, string];

/** Runs a query over a column's values that are not null, as `v` of `held`, and gives all the values of its result. */
type Ask = (query: string) => Promise<unknown[]>;

const STORAGES = [
  undefined,
  'iso',
  'microseconds',
  ...[' ', 'T'].flatMap((separator) =>
    [
      '[.SSS]',
      '[.SSSSSS]',
      '.SSS',
      '.SSSSSS',
      '[.SSS]+00:00',
      '[.SSSSSS]+00:00',
      '.SSS+00:00',
      '.SSSSSS+00:00',
      '.SSSZ',
      '.SSSSSSZ',
    ].map((tail) => `YYYY-MM-DD${separator}HH:MM:SS${tail}`),
  ),
] as (TimestampStorage | undefined)[];

// biome-ignore format: a list of pairs
const BOOLEAN_SPELLINGS: readonly (readonly [string | number, string | number])[] = [
  ['t', 'f'], ['T', 'F'], ['true', 'false'], ['True', 'False'], ['TRUE', 'FALSE'], ['y', 'n'], ['Y', 'N'], ['yes', 'no'], [-1, 0],
];

/** The least and the greatest value of each form that instants can differ in. */
const ONE_OF_EACH_FORM = `select min(v), max(v) from (
    select v, typeof(v) = 'text' as spelt, ltrim(substr(v, 20), '.0123456789') as zone from held)
  group by spelt, iif(spelt, length(v) || substr(v, 11, 1) || zone || (substr(v, -1 - length(zone), 1) = '0')
    || (ltrim(substr(v, 21), '0') = zone), v > 1e11) limit 200`;

const unlike = (kind: string): Finding => ({
  column: untyped(),
  note: `holds values that are not ${kind}, so it is untyped`,
});

async function findInstants(ask: Ask, fallback: string | undefined): Promise<Finding | undefined> {
  const isClock = /^\(?(current_timestamp|datetime\()/i.test(fallback ?? '');
  const samples = [...(await ask(ONE_OF_EACH_FORM)), ...(isClock ? ['2000-01-01 00:00:00'] : [])];
  const codecOf = (storage: TimestampStorage | undefined): ReturnType<typeof instantCodec> =>
    instantCodec(timestamp({ storage }).definition.type);
  try {
    for (const sample of samples) codecOf('mixed').decode(sample);
  } catch (error) {
    if (error instanceof DecodeError) return unlike('instants');
    throw error;
  }
  const numbers = samples.filter((sample) => typeof sample === 'number');
  if (numbers.length === 0) {
    const comesBack = ({ encode, decode }: ReturnType<typeof instantCodec>): boolean =>
      samples.every((sample) => encode(decode(sample)) === sample);
    const at = STORAGES.findIndex((storage) => comesBack(codecOf(storage)));
    if (at >= 0) return at === 0 ? undefined : { column: timestamp({ storage: STORAGES[at] }) };
  } else if (numbers.length === samples.length && numbers.some((number) => number > 1e7 || number <= 0)) {
    return { column: timestamp({ storage: Math.max(...numbers) > 1e11 ? 'epochMilliseconds' : 'epochSeconds' }) };
  }
  return {
    column: timestamp({ storage: 'mixed' }),
    note: 'holds instants in mixed forms, so no index serves a search of it',
  };
}

async function findBooleans(ask: Ask, fallback: string | undefined): Promise<Finding | undefined> {
  const literal = fallback === undefined ? undefined : sqlText.literalOf(fallback, grammar);
  const given = literal === undefined ? [] : [/^-?\d+$/.test(literal) ? Number(literal) : literal];
  const values = [...(await ask('select distinct v from held limit 3')), ...given];
  const isSpelt = (pair: readonly unknown[]): boolean => values.every((value) => pair.includes(value));
  if (isSpelt([1, 0])) return undefined;
  const storage = BOOLEAN_SPELLINGS.find(isSpelt);
  return storage ? { column: boolean({ storage }) } : unlike('true and false in one spelling');
}

/** The declaration that a column needs for the values in some places, its own among them. Undefined where its own type will do. */
export async function findType(
  executor: Executor,
  { type, default: fallback }: ColumnDescription,
  places: readonly ColumnPlace[],
): Promise<Finding | undefined> {
  const sources = places.map(
    ([{ schema = 'main', name: table }, name]) =>
      `select ${quote(name)} from ${quote(schema)}.${quote(table)} where ${quote(name)} is not null`,
  );
  const held = `with held (v) as (${sources.join(' union all ')})`;
  const ask: Ask = async (query) => (await executor.run(sql.raw(`${held} ${query}`))).rows.flat();
  const any = async (condition: string): Promise<boolean> =>
    (await ask(`select 1 from held where ${condition} limit 1`)).length > 0;
  switch (type.family) {
    case 'timestamp':
      return findInstants(ask, fallback);
    case 'date':
      return (await any('v is not date(v)'))
        ? ((await findInstants(ask, fallback)) ?? { column: timestamp() })
        : undefined;
    case 'time':
      return (await any('v is not time(v)'))
        ? { column: text(), note: 'holds times in other forms than HH:MM:SS, so it is text' }
        : undefined;
    case 'boolean':
      return findBooleans(ask, fallback);
    case 'uuid':
      if (await any("typeof(v) <> 'text' or v not like '________-____-____-____-____________'"))
        return unlike('UUIDs with dashes');
      if (!(await any('v <> lower(v) collate binary'))) return undefined;
      return { column: uuid({ storage: (await any('v <> upper(v) collate binary')) ? 'mixed' : 'upper' }) };
    case 'integer':
    case 'bigint':
      if (!(await any(`typeof(v) <> 'integer' or v not between ${-(2 ** 53 - 1)} and ${2 ** 53 - 1}`)))
        return undefined;
      return (await any("typeof(v) <> 'integer'")) ? unlike('whole numbers') : { column: bigint() };
    case 'json':
      return (await any('not json_valid(v)')) ? unlike('JSON') : undefined;
    case 'double':
      return (await any("typeof(v) not in ('integer', 'real')")) ? unlike('numbers') : undefined;
    default:
      return undefined;
  }
}
