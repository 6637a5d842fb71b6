import {
  count,
  date,
  dateAdd,
  datePart,
  dateTrunc,
  insert,
  integer,
  select,
  table,
  timestamp,
  update,
} from '@athanor/core';
import { assertColumn, assertRows, type DialectCheck, type DialectContext } from '../check.js';

const moment = table('tk_moment', { id: integer().primaryKey(), at: timestamp().nullable(), day: date().nullable() });

/** The last moment of a leap day, a Sunday in the last week of the year before, and an instant before 1970. */
const INSTANTS = ['2024-02-29T23:59:59.999Z', '2021-01-03T00:00:00.000Z', '1969-12-31T12:34:56.500Z'];
const utc = (...texts: string[]): (Date | null)[] => [...texts.map((text) => new Date(`${text}Z`)), null];

async function createMoments({ engine, create }: DialectContext): Promise<void> {
  await create(moment);
  const rows = INSTANTS.map((text, index) => ({ id: index + 1, at: new Date(text), day: text.slice(0, 10) }));
  await engine.execute(insert(moment).values([...rows, { id: 4, at: null, day: null }]));
}

const each = select([moment.c.id]).from(moment).orderBy(moment.c.id);
const { at, day, id } = moment.c;

export const dateChecks: DialectCheck[] = [
  {
    name: 'truncates instants and days, and takes their parts, in UTC and by ISO weeks',
    async run(context) {
      const { engine } = context;
      await createMoments(context);
      const starts = {
        year: utc('2024-01-01T00:00', '2021-01-01T00:00', '1969-01-01T00:00'),
        month: utc('2024-02-01T00:00', '2021-01-01T00:00', '1969-12-01T00:00'),
        week: utc('2024-02-26T00:00', '2020-12-28T00:00', '1969-12-29T00:00'),
        day: utc('2024-02-29T00:00', '2021-01-03T00:00', '1969-12-31T00:00'),
        hour: utc('2024-02-29T23:00', '2021-01-03T00:00', '1969-12-31T12:00'),
        minute: utc('2024-02-29T23:59', '2021-01-03T00:00', '1969-12-31T12:34'),
        second: utc('2024-02-29T23:59:59', '2021-01-03T00:00', '1969-12-31T12:34:56'),
      };
      const units = Object.keys(starts) as (keyof typeof starts)[];
      for (const unit of units) await assertColumn(engine, each.select([dateTrunc(unit, at)]), starts[unit]);
      await assertColumn(engine, each.select([dateTrunc('week', day)]), [
        '2024-02-26',
        '2020-12-28',
        '1969-12-29',
        null,
      ]);
      await assertRows(
        engine,
        each.select([...units.map((unit) => datePart(unit, at)), datePart('week', day)]).limit(3),
        [
          [2024, 2, 9, 29, 23, 59, 59, 9],
          [2021, 1, 53, 3, 0, 0, 0, 53],
          [1969, 12, 1, 31, 12, 34, 56, 1],
        ],
      );
      const month = dateTrunc('month', at);
      const since = month.gte(new Date('2021-01-01T00:00Z'));
      await assertRows(engine, select([month, count()]).from(moment).where(since).groupBy(month).orderBy(month), [
        [starts.month[1]!, 1],
        [starts.month[0]!, 1],
      ]);
    },
  },
  {
    name: 'adds intervals to instants and days, and keeps within the month',
    async run(context) {
      const { engine } = context;
      await createMoments(context);
      const moved = {
        year: [
          dateAdd(at, { years: 1 }),
          utc('2025-02-28T23:59:59.999', '2022-01-03T00:00', '1970-12-31T12:34:56.500'),
        ],
        mixed: [
          dateAdd(at, { months: 2, days: -1, seconds: 1 }),
          utc('2024-04-29T00:00:00.999', '2021-03-02T00:00:01', '1970-02-27T12:34:57.500'),
        ],
        computed: [
          dateAdd(at, { weeks: id, hours: -1 }),
          utc('2024-03-07T22:59:59.999', '2021-01-16T23:00', '1970-01-21T11:34:56.500'),
        ],
        beyond: [dateAdd(at, { years: 8000 }), [null, null, ...utc('9969-12-31T12:34:56.500')]],
        day: [dateAdd(day, { months: -10 }), ['2023-04-29', '2020-03-03', '1969-02-28', null]],
      } as const;
      for (const [expression, expected] of Object.values(moved))
        await assertColumn(engine, each.select([expression]), expected);
      await engine.execute(
        update(moment)
          .set({ at: dateAdd(at, { minutes: 1 }) })
          .allRows(),
      );
      await assertColumn(engine, each.where(at.eq(new Date('2021-01-03T00:01Z'))), [2]);
    },
  },
];
