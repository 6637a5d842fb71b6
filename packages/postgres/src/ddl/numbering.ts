import { type ColumnDescription, storedType } from '@athanor/core';
import { literal, quote } from '../syntax.js';

type Numbering = NonNullable<ColumnDescription['numbering']>;

/** The quoted name of the sequence that a column is declared to own, if it is. */
export function sequenceName({ schema, sequence }: Numbering = {}): string | undefined {
  return sequence && [...(schema ? [schema] : []), sequence].map(quote).join('.');
}

/** The type of the sequence that numbers a column. */
export function sequenceType({ type }: ColumnDescription): string {
  const { family, details } = storedType(type);
  if (family !== 'integer' || details.unsigned) return 'bigint';
  return (details.bits ?? 32) <= 16 ? 'smallint' : 'integer';
}

function counterClauses({ start, increment }: Numbering): string[] {
  return [
    ...(start === undefined ? [] : [`start with ${start}`]),
    ...(increment === undefined ? [] : [`increment by ${increment}`]),
    // A sequence keeps to one side of zero unless it is told otherwise.
    ...(start !== undefined && start < 1 && (increment ?? 1) > 0 ? [`minvalue ${start}`] : []),
    ...(start !== undefined && start > -1 && (increment ?? 1) < 0 ? [`maxvalue ${start}`] : []),
  ];
}

/** What numbers a column, as in its definition. */
export function numberingClause(numbering: Numbering = {}): string {
  const sequence = sequenceName(numbering);
  if (sequence) return `default nextval(${literal(sequence)})`;
  const counter = counterClauses(numbering).join(' ');
  return `generated ${numbering.identity ?? 'by default'} as identity${counter && ` (${counter})`}`;
}

/** Creates the sequence that a column draws on, if it has one. An identity brings its own. */
export function createSequence(column: ColumnDescription): string[] {
  const name = column.autoIncrement && sequenceName(column.numbering);
  return name
    ? [
        [`create sequence if not exists ${name} as ${sequenceType(column)}`, ...counterClauses(column.numbering!)].join(
          ' ',
        ),
      ]
    : [];
}

/** Makes that sequence go when its column does. */
export function ownSequence(table: string, { name, numbering, autoIncrement }: ColumnDescription): string[] {
  const sequence = autoIncrement && sequenceName(numbering);
  return sequence ? [`alter sequence ${sequence} owned by ${table}.${quote(name)}`] : [];
}

/** The steps that give a column of a table another numbering, or none. Numbers go on from where they were. */
export function alterNumbering(
  table: string,
  from: ColumnDescription,
  to: ColumnDescription,
): { before: string[]; after: string[] } {
  const name = quote(to.name);
  const alter = (action: string): string => `alter table ${table} alter column ${name} ${action}`;
  const counter = `pg_get_serial_sequence(${literal(table)}, ${literal(to.name)})`;
  const onCounter = (verb: string, tail: string): string =>
    `do ${literal(`begin execute '${verb} sequence ' || ${counter} || ${literal(` ${tail}`)}; end`)}`;
  const [old = {}, next = {}] = [from.numbering, to.numbering];
  const remove = [alter('drop identity if exists'), alter('drop default')];
  const add = [
    ...createSequence(to),
    alter(`${next.sequence ? 'set' : 'add'} ${numberingClause(next)}`),
    ...ownSequence(table, to),
  ];

  if (!to.autoIncrement) return { before: from.autoIncrement ? remove : [], after: [] };
  if (!from.autoIncrement)
    return {
      before: [],
      after: [...add, `select setval(${counter}, max(${name})) from ${table} having max(${name}) > 0`],
    };
  if (!old.sequence !== !next.sequence) {
    const keep = `select set_config('athanor.next_number', nextval(${counter})::text, false)`;
    return {
      before: [keep, ...remove, ...(old.sequence ? [`drop sequence ${sequenceName(old)}`] : [])],
      after: [...add, `select setval(${counter}, current_setting('athanor.next_number')::bigint, false)`],
    };
  }
  const recounted = (['start', 'increment'] as const).some((key) => String(old[key] ?? 1) !== String(next[key] ?? 1));
  const after = [
    // The sequence of a serial keeps its own type, and so its old limit.
    from.sqlType !== to.sqlType && onCounter('alter', `as ${sequenceType(to)}`),
    recounted &&
      onCounter('alter', counterClauses({ start: next.start ?? 1, increment: next.increment ?? 1 }).join(' ')),
    next.sequence !== old.sequence && `alter sequence ${sequenceName(old)} rename to ${quote(next.sequence!)}`,
    (next.identity === 'always') !== (old.identity === 'always') &&
      alter(`set generated ${next.identity ?? 'by default'}`),
  ];
  return { before: [], after: after.filter((step) => step !== false) };
}
