import {
  abs,
  and,
  cast,
  coalesce,
  concat,
  count,
  dateAdd,
  datePart,
  dateTrunc,
  exists,
  ifGiven,
  length,
  lower,
  max,
  min,
  not,
  or,
  param,
  select,
  tuple,
  upper,
  when,
} from '@athanor/core';
import { KINDS, sample } from './sample-table.js';

export const ALL = Object.keys(KINDS);
export const SORTABLE = ALL.filter((kind) => kind !== 'json');
// Computing with a 32-bit float is a stated difference.
export const NUMBERS = ['integer', 'unsigned', 'bigint', 'double', 'price', 'wide'];
const TEXTS = ['text', 'varchar', 'fixed'];
const PRINTABLE = ['integer', 'bigint', 'price', 'wide', 'uuid', 'enum', 'date', 'time', 'fineTime', ...TEXTS];
const DAY_UNITS = ['year', 'month', 'week', 'day'];
const unitsOf = (kind) => (kind === 'date' ? DAY_UNITS : [...DAY_UNITS, 'hour', 'minute', 'second']);
const PATHS = [['a'], ['b'], ['a', 0], ['a', 1], ['b', 'a'], [0], [1], [2, 'a'], ['a.b'], ['missing'], [0, 0]];
const PATTERNS = ['%', '_', 'a%', 'A%', '%a', 'a_', '\\%', '%\\\\%', 'É', '_ _', '%😀', '0__', '[a]', '*', ''];

/** Makes expressions of any kind over one source of the sample table's columns. */
export class Expressions {
  constructor(random, source = sample, level = 0) {
    Object.assign(this, { random, source, level });
  }

  value(kind) {
    return this.random.pick(KINDS[kind][1]);
  }

  column(kind) {
    return this.source.c[kind + this.random.pick([1, 2])];
  }

  /** An expression, or a plain value, which takes its type from what is beside it. */
  operand(kind, depth) {
    return this.random.chance(0.5) ? this.value(kind) : this.of(kind, depth);
  }

  of(kind, depth) {
    const { random } = this;
    if (depth <= 0) return random.chance(0.8) ? this.column(kind) : param(this.value(kind), KINDS[kind][0]());
    const less = depth - 1;
    const particular = this[kind] && random.chance(0.65);
    if (particular) return this[kind](less);
    return random.oneOf(
      () => this.column(kind),
      () => coalesce(this.of(kind, less), this.operand(kind, less)),
      () => when(this.boolean(less), this.of(kind, less)).else(this.operand(kind, less)),
      () => when(this.boolean(less), this.of(kind, less)).end(),
      () => this.#scalar(kind, less),
    );
  }

  /** Expressions over another alias of the table, for a subquery. */
  inner() {
    return new Expressions(this.random, sample.as(`inner${this.level}`), this.level + 1);
  }

  #scalar(kind, depth) {
    const inner = this.inner();
    const { source } = inner;
    if (kind === 'json' || this.random.chance(0.5))
      return select([inner.of(kind, depth)])
        .from(source)
        .where(source.c.id.eq(this.source.c.id.add(1)))
        .scalar();
    const extreme = this.random.pick([min, max])(inner.column(kind));
    return select([extreme]).from(source).where(source.c.id.lt(this.source.c.id)).scalar();
  }

  #arithmetic(kind, others, operators, depth) {
    const { random } = this;
    const other = this.operand(random.pick(others), depth);
    const isZero = typeof other !== 'object' && Number(other) === 0;
    return this.of(kind, depth)[isZero ? 'add' : random.pick(operators)](other);
  }

  #number(kind, others, operators, depth, ...more) {
    return this.random.oneOf(
      () => this.#arithmetic(kind, others, operators, depth),
      () => this.#arithmetic(kind, others, operators, depth),
      () => abs(this.of(kind, depth)),
      () => cast(this.of(this.random.pick(NUMBERS), depth), KINDS[kind][0]()),
      ...more,
    );
  }

  integer(depth) {
    const inner = this.inner();
    return this.#number(
      'integer',
      ['integer', 'unsigned'],
      ['add', 'sub', 'mul', 'intDiv', 'mod'],
      depth,
      () => length(this.of(this.random.pick(TEXTS), depth)),
      () => cast(this.boolean(depth), KINDS.integer[0]()),
      () => this.#datePart(this.random.pick(['date', 'timestamp', 'zoneless']), depth),
      () => select([count()]).from(inner.source).where(inner.boolean(depth)).scalar(),
    );
  }

  unsigned(depth) {
    return this.#arithmetic('unsigned', ['integer', 'unsigned'], ['add', 'sub', 'mul', 'intDiv', 'mod'], depth);
  }

  bigint(depth) {
    return this.#number('bigint', ['integer', 'bigint'], ['add', 'sub', 'mul', 'intDiv', 'mod'], depth);
  }

  double(depth) {
    return this.#number(
      'double',
      ['integer', 'double'],
      ['add', 'sub', 'mul', 'div'],
      depth,
      () => this.#arithmetic(this.random.pick(NUMBERS), NUMBERS, ['div'], depth),
      () => this.of('json', depth).numberAt(...this.random.pick(PATHS)),
    );
  }

  price(depth) {
    return this.#number('price', ['integer', 'price'], ['add', 'sub', 'mul'], depth);
  }

  wide(depth) {
    return this.#number('wide', ['integer', 'bigint', 'price'], ['add', 'sub', 'mul'], depth);
  }

  text(depth) {
    const { random } = this;
    return random.oneOf(
      () => random.pick([lower, upper])(this.of(random.pick(TEXTS), depth)),
      () => concat(this.of(random.pick(PRINTABLE), depth), this.operand(random.pick(TEXTS), depth)),
      () => cast(this.of(random.pick(PRINTABLE), depth), KINDS.text[0]()),
      () => this.of('json', depth).textAt(...random.pick(PATHS)),
    );
  }

  date(depth) {
    return this.random.oneOf(
      () => cast(this.of('timestamp', depth), KINDS.date[0]()),
      () => this.#throughText('date', depth),
      () => this.#calendar('date', depth),
    );
  }

  timestamp(depth) {
    return this.#calendar('timestamp', depth);
  }

  zoneless(depth) {
    return this.#calendar('zoneless', depth);
  }

  #datePart(kind, depth) {
    return datePart(this.random.pick(unitsOf(kind)), this.of(kind, depth));
  }

  #calendar(kind, depth) {
    const { random } = this;
    const unit = () => random.pick(unitsOf(kind));
    const amount = () => (random.chance(0.7) ? random.below(27) - 13 : this.source.c.id.mod(14));
    // What happens past the ends of the calendar is a stated difference.
    const column = this.column(kind);
    const movable = when(datePart('year', column).between(40, 9900), column).end();
    return random.oneOf(
      () => dateTrunc(unit(), this.of(kind, depth)),
      () => dateAdd(movable, Object.fromEntries(random.some(1, 3, () => [`${unit()}s`, amount()]))),
    );
  }

  time(depth) {
    return this.#throughText('time', depth);
  }

  uuid(depth) {
    return this.#throughText('uuid', depth);
  }

  #throughText(kind, depth) {
    const text = this.random.chance(0.5) ? param(this.value(kind)) : cast(this.of(kind, depth), KINDS.text[0]());
    return cast(text, KINDS[kind][0]());
  }

  json(depth) {
    return this.of('json', depth).at(...this.random.pick(PATHS));
  }

  boolean(depth) {
    const { random } = this;
    const less = depth - 1;
    const logic = [
      () => random.pick([and, or])(this.boolean(less), this.boolean(less)),
      () => not(this.boolean(less)),
      () =>
        random.pick([and, or])(
          this.boolean(less),
          ifGiven(random.pick([undefined, less]), (given) => this.boolean(given)),
        ),
      () => this.#inSubquery(less),
    ];
    return random.oneOf(
      () => this.#comparison(depth),
      () => this.#comparison(depth),
      () => this.#inList(depth),
      () => this.#match(depth),
      () => this.#ofTuples(depth),
      () => this.of(random.pick(ALL), depth)[random.pick(['isNull', 'isNotNull'])](),
      () => this.of('json', depth).booleanAt(...random.pick(PATHS)),
      ...(depth > 0 ? logic : []),
    );
  }

  #comparison(depth) {
    const { random } = this;
    const kind = random.pick(ALL);
    const left = this.of(kind, depth);
    const equalities = ['eq', 'ne', 'isDistinctFrom', 'isNotDistinctFrom'];
    const operator = random.pick(kind === 'json' ? equalities : [...equalities, 'lt', 'lte', 'gt', 'gte', 'between']);
    if (operator === 'between') return left.between(this.operand(kind, 0), this.operand(kind, 0));
    const kin = [NUMBERS, TEXTS, ['time', 'fineTime'], ['timestamp', 'zoneless']].find((kinds) => kinds.includes(kind));
    return left[operator](kin && random.chance(0.3) ? this.of(random.pick(kin), depth) : this.operand(kind, depth));
  }

  /** Mostly a few values. Now and then so many that a dialect sends them another way. */
  #list(make) {
    const few = this.random.some(0, 4, make);
    return few.length > 0 && this.random.chance(0.01)
      ? Array.from({ length: 20_001 }, (_, i) => few[i % few.length])
      : few;
  }

  #inList(depth) {
    const { random } = this;
    const kind = random.pick(SORTABLE);
    const item = () => {
      const value = this.value(kind);
      if (random.chance(0.1) || value.length > 1000) return null;
      return value;
    };
    const columns = random.chance(0.1) ? [this.column(kind)] : [];
    return this.of(kind, depth)[random.pick(['in', 'notIn'])]([...this.#list(item), ...columns]);
  }

  #match(depth) {
    const { random } = this;
    const text = this.of(random.pick(TEXTS), depth);
    return random.oneOf(
      () => text[random.pick(['like', 'ilike'])](random.pick(PATTERNS)),
      () => text[random.pick(['like', 'ilike'])](concat(this.column('varchar'), '%')),
      () =>
        text[random.pick(['contains', 'startsWith', 'endsWith'])](this.value('text'), {
          ignoreCase: random.chance(0.5),
        }),
    );
  }

  #ofTuples(depth) {
    const { random } = this;
    const kinds = [random.pick(ALL), random.pick(SORTABLE.filter((kind) => kind !== 'text'))];
    const left = tuple(...kinds.map((kind) => this.of(kind, depth - 1)));
    const values = () => kinds.map((kind) => this.value(kind));
    if (random.chance(0.5))
      return left[random.pick(kinds[0] === 'json' ? ['eq', 'ne'] : ['eq', 'ne', 'lt', 'gte'])](values());
    return left[random.pick(['in', 'notIn'])](
      ['text', 'json'].includes(kinds[0]) ? random.some(0, 3, values) : this.#list(values),
    );
  }

  #inSubquery(depth) {
    const { random } = this;
    const kind = random.pick(SORTABLE);
    const inner = this.inner();
    const rows = select([inner.of(kind, depth)]).from(inner.source);
    return random.oneOf(
      () => this.of(kind, depth)[random.pick(['in', 'notIn'])](rows.where(inner.boolean(0))),
      () => this.of(kind, depth).in(rows.orderBy(inner.source.c.id).limit(5)),
      () => exists(rows.where(inner.column(kind).eq(this.column(kind)))),
    );
  }
}
