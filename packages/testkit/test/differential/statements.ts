import {
  and,
  avg,
  cast,
  count,
  cte,
  deleteFrom,
  denseRank,
  double,
  firstValue,
  Insert,
  insert,
  lag,
  lastValue,
  lead,
  max,
  min,
  ntile,
  rank,
  rowNumber,
  select,
  sum,
  update,
  walk,
  when,
} from '@athanor/core';
import { ALL, Expressions, NUMBERS, SORTABLE } from './expressions.js';
import { randomFrom } from './random.js';
import { ROWS, randomRow, sample } from './sample-table.js';

const { id } = sample.c;

function ordering({ random }, expression) {
  const directed = expression[random.pick(['asc', 'desc'])]();
  return random.chance(0.6) ? directed : directed[random.pick(['nullsFirst', 'nullsLast'])]();
}

/** Sums of doubles depend on the order of their terms, so they are taken of modest values, and compared loosely. */
const modest = (column) => when(cast(column, double()).between(-1000, 1000), column).end();

function aggregate(make) {
  const { random } = make;
  const total = random.oneOf(
    () => count(),
    () => count(make.of(random.pick(SORTABLE), 1)),
    () => sum(make.of(random.pick(NUMBERS.filter((kind) => kind !== 'double')), 1)),
    () => random.pick([sum, avg])(modest(make.column(random.pick(NUMBERS)))),
    () => random.pick([min, max])(make.of(random.pick(SORTABLE), 1)),
  );
  return random.chance(0.2) ? total.filter(make.boolean(0)) : total;
}

const mayBeDistinct = ({ random }, total) =>
  total.node.args.length > 0 && random.chance(0.3) ? total.distinct() : total;

function windowed(make) {
  const { random } = make;
  const key = () => make.of(random.pick(SORTABLE), random.below(2));
  const partitionBy = random.some(0, 1, key);
  const tied = { partitionBy, orderBy: [ordering(make, key())] };
  const total = { partitionBy, orderBy: [...tied.orderBy, id] };
  return random.oneOf(
    () => random.pick([rank, denseRank])().over(tied),
    () => random.pick([rowNumber(), ntile(3)]).over(total),
    () =>
      random
        .pick([lag, lead, firstValue, lastValue])(make.of(random.pick(ALL), 1))
        .over(total),
    () => aggregate(make).over({ ...total, rows: random.pick([undefined, [-1, 1], [null, 0]]) }),
  );
}

/** Each gives a `read`, whose rows are in order unless it is `unordered`, and perhaps a `write` to send before it. */
const POSITIONS = {
  selected: (make, kind) => ({
    read: select([make.of(kind, 3)])
      .from(sample)
      .orderBy(id),
  }),
  compared: (make) => ({ read: select([id]).from(sample).where(make.boolean(2)).orderBy(id) }),
  'selected as a condition': (make) => ({
    read: select([make.boolean(1)])
      .from(sample)
      .orderBy(id),
  }),
  sorted: (make, _, sortable) => ({
    read: select([id])
      .from(sample)
      .orderBy(ordering(make, make.of(sortable, 2)), id),
  }),
  grouped(make, kind) {
    const key = make.of(kind, 1);
    const groups = select([key, mayBeDistinct(make, aggregate(make))])
      .from(sample)
      .groupBy(key);
    return { read: make.random.chance(0.3) ? groups.having(key.isNotNull()) : groups, unordered: true, loose: true };
  },
  'grouped and sorted'(make, _, sortable) {
    const key = make.of(sortable, 1);
    return { read: select([key, count()]).from(sample).groupBy(key).orderBy(ordering(make, key)) };
  },
  distinct: (make, kind) => ({
    read: select([make.of(kind, 1)])
      .from(sample)
      .distinct(),
    unordered: true,
  }),
  'distinct and sorted'(make, _, sortable) {
    const key = make.of(sortable, 1);
    return { read: select([key]).from(sample).distinct().orderBy(ordering(make, key)) };
  },
  windowed: (make) => ({
    read: select([windowed(make)])
      .from(sample)
      .orderBy(id),
    loose: true,
  }),
  combined(make, kind) {
    const part = () =>
      select({ value: make.of(kind, 1) })
        .from(sample)
        .where(make.boolean(0));
    return { read: part()[make.random.pick(['union', 'unionAll', 'intersect', 'except'])](part()), unordered: true };
  },
  'combined and sorted'(make, _, sortable) {
    const part = () =>
      select({ value: make.of(sortable, 1) })
        .from(sample)
        .where(make.boolean(0));
    return {
      read: part()
        .union(part())
        .orderBy((c) => ordering(make, c.value)),
    };
  },
  derived(make, _, sortable) {
    const rows = select({ id, value: make.of(sortable, 2) }).from(sample);
    const source = make.random.chance(0.5) ? rows.as('derived') : cte('named', rows);
    const { value } = source.c;
    const wanted = value.gte(make.value(sortable));
    return { read: select([value]).from(source).where(wanted).orderBy(ordering(make, value), source.c.id) };
  },
  joined(make, _, sortable) {
    const other = make.inner();
    const on = other.of(sortable, 0).eq(make.of(sortable, 1));
    const joined = select([id, other.of(sortable, 1)])
      .from(sample)
      [make.random.pick(['join', 'leftJoin'])](other.source, on);
    return { read: joined.orderBy(id, other.source.c.id) };
  },
  'first of each group': (make, kind, sortable) => ({
    read: select([id, make.of(kind, 1)])
      .from(sample)
      .distinctOn(make.of(make.random.pick(ALL), 1))
      .orderBy(ordering(make, make.of(sortable, 1)), id),
  }),
  'joined laterally'(make, kind, sortable) {
    const other = make.inner();
    const nearest = select({ id: other.source.c.id, value: other.of(kind, 1) })
      .from(other.source)
      .where(other.column(sortable).gte(make.of(sortable, 1)))
      .orderBy(ordering(make, other.column(sortable)), other.source.c.id)
      .limit(2)
      .as('nearest');
    const joined = select([id, nearest.c.value])
      .from(sample)
      [make.random.pick(['joinLateral', 'leftJoinLateral'])](nearest);
    return { read: joined.orderBy(id, nearest.c.id) };
  },
  'updated from another table'(make, kind) {
    const other = make.inner();
    return {
      write: update(sample)
        .set({ [`${kind}2`]: other.of(kind, 1) })
        .from(other.source)
        .where(and(other.source.c.id.eq(id.add(1)), make.boolean(0))),
      read: select([sample.c[`${kind}2`]])
        .from(sample)
        .orderBy(id),
    };
  },
  updated: (make, kind) => ({
    write: update(sample)
      .set({ [`${kind}2`]: make.operand(kind, 2) })
      .where(make.boolean(1)),
    read: select([sample.c[`${kind}2`]])
      .from(sample)
      .orderBy(id),
  }),
  'assigned to another number'(make) {
    const [to, from] = [make.random.pick(NUMBERS), make.random.pick(NUMBERS)];
    return {
      write: update(sample)
        .set({ [`${to}2`]: make.of(from, 0) })
        .where(id.eq(make.random.below(ROWS.length))),
      read: select([sample.c[`${to}2`]])
        .from(sample)
        .orderBy(id),
    };
  },
  deleted: (make) => ({
    write: deleteFrom(sample).where(make.boolean(1)),
    read: select([id]).from(sample).orderBy(id),
  }),
  upserted(make, kind) {
    const { random } = make;
    let readsOwnTable = false;
    const changes = (excluded) => {
      const value = (random.chance(0.5) ? make : new Expressions(random, { c: excluded })).of(kind, 1);
      walk(value.node, (node) => {
        readsOwnTable ||= node.kind === 'table';
      });
      return { [`${kind}2`]: value };
    };
    const [first, second] = [random.below(10), 10 + random.below(20)].map((key) => randomRow(random, key));
    const { node } = insert(sample).values([first, second]).onConflict('id').doUpdate(changes);
    return {
      // Whether a subquery sees the rows before is a stated difference.
      write: new Insert({ ...node, rows: node.rows.slice(0, readsOwnTable ? 1 : 2) }),
      read: select().from(sample).orderBy(id),
    };
  },
  copied(make, kind) {
    const copy = { ...sample.c, id: id.add(100), [`${kind}2`]: make.of(kind, 1) };
    return {
      write: insert(sample).from(select(copy).from(sample).where(make.boolean(0))),
      read: select().from(sample).where(id.gte(100)).orderBy(id),
    };
  },
};

/** The case that a seed stands for. The builder itself may refuse it. */
export function caseFor(seed) {
  const random = randomFrom(seed);
  const [position, build] = random.pick(Object.entries(POSITIONS));
  return { position, ...build(new Expressions(random), random.pick(ALL), random.pick(SORTABLE)) };
}
