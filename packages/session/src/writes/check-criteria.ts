import { Expression, type ExpressionNode, operandNode, StatementError } from '@athanor/core';
import { columnsIn, conjuncts, rawTextOf, replaceColumns, selectNode } from '@athanor/core/internal';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import { conditionsFor, evaluate, tableSource } from '@athanor/mapper/internal';
import { SessionError } from '../base/errors.js';
import type { CheckedCondition } from '../sql/criteria.js';
import { runSelect, selectByValues } from '../sql/key-lists.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { AfterWrite, PendingRow, PendingWrite } from './pending-write.js';

/** How many rows' conditions one statement computes. */
const CONDITIONS_PER_SELECT = 100;

function violation({ mapper, kind }: PendingWrite, { name }: CheckedCondition): SessionError {
  const which = name === undefined ? 'a criterion' : `the criterion '${name}'`;
  return new SessionError(
    'CRITERION_VIOLATED',
    `The ${kind} would leave a row of ${mapper.name} outside ${which}. Give it values within that, or use a session without it.`,
  );
}

function undecidable({ mapper, kind }: PendingWrite, mend: string): StatementError {
  return new StatementError(`This ${kind} of ${mapper.name} cannot be checked against a criterion. ${mend}`);
}

const isNotTrue = (condition: ExpressionNode): ExpressionNode => new Expression(condition).isDistinctFrom(true).node;

const attributesIn = (mapper: Mapper, condition: ExpressionNode): ColumnAttribute[] =>
  columnsIn([condition]).flatMap((column) => mapper.attributeFor(column) ?? []);

/** The attributes whose columns a condition's raw SQL may name in its own text, where no value can be put in their place. */
function spelledOutIn(mapper: Mapper, condition: ExpressionNode): ColumnAttribute[] {
  const names = new Set(
    rawTextOf(condition)
      .toLowerCase()
      .replace(/["`]/g, '')
      .match(/[\p{L}\d_$.]+/gu),
  );
  return mapper.columns.filter((attribute) => {
    if (attribute.derived) return false;
    const { name, table } = mapper.columnOf(attribute);
    const qualified = `${table.name}.${name}`;
    return [name, qualified, `${table.schema}.${qualified}`].some((spelling) => names.has(spelling.toLowerCase()));
  });
}

/** The condition for a write's own class. That of a subclass lets the rows of other classes pass. */
function conditionOn(
  write: PendingWrite,
  { mapper: guarded, condition }: CheckedCondition,
): ExpressionNode | undefined {
  const { mapper, table } = write;
  const isExactClass = write.rows[0]?.entity !== undefined;
  if (!mapper.isA(guarded))
    return guarded.isA(mapper) && !isExactClass
      ? conditionsFor(mapper.space.table.node, [guarded, condition])[0]
      : undefined;
  const places = new Set(attributesIn(mapper, condition).map((attribute) => mapper.columnOf(attribute).table));
  if (!table || [...places].every((place) => place === table)) return condition;
  if (!places.has(table)) return undefined;
  throw undecidable(
    write,
    "It writes one of the class's tables, and the criterion reads several. Use the query's update().",
  );
}

/** A column rounds a decimal that SQL computes. */
function asStored(value: unknown, { type, label }: ColumnAttribute): ExpressionNode {
  const operand = operandNode(value, type, label);
  return value instanceof Expression && type.family === 'decimal' ? { kind: 'cast', type, operand } : operand;
}

/** The condition as it will be once a row is written. A column that is not written stays in an update, and has its default otherwise. */
function afterWriting({ mapper, kind }: PendingWrite, row: PendingRow, condition: ExpressionNode): ExpressionNode {
  const names = new Set([mapper.root.table, ...mapper.tables.map(({ table }) => table)].map(({ name }) => name));
  return replaceColumns(condition, names, (column) => {
    const attribute = mapper.attributeFor(column);
    if (!attribute) return undefined;
    const value = row.written(attribute);
    if (value !== undefined) return asStored(value, attribute);
    if (kind === 'update') return undefined;
    return column.default?.source === 'sql' ? column.default.node : operandNode(null, attribute.type, attribute.label);
  });
}

/** True or false if memory alone shows whether a condition holds. `values` are by slot. */
function verdictOf(mapper: Mapper, condition: ExpressionNode, values: readonly unknown[] = []): boolean | undefined {
  const verdict = evaluate(condition, { mapper, hasRow: true }, { values, text: 'cautious' });
  return verdict === undefined ? undefined : verdict === true;
}

/** What memory cannot decide may depend on the flush's other rows, so the database is asked once all are written. */
function checkFlushed(
  unit: UnitOfWork,
  write: PendingWrite,
  checked: CheckedCondition,
  condition: ExpressionNode,
): AfterWrite {
  const { mapper, kind } = write;
  const read = attributesIn(mapper, condition);
  // A delete that keeps its row stores what was assigned before it.
  const rows = write.rows.filter(
    (row) => kind !== 'delete' || read.some((attribute) => row.written(attribute) !== undefined),
  );
  const parts = conjuncts(condition).map((part) => attributesIn(mapper, part));
  // Someone else may have changed a column that a written one is held against.
  const leansOnHeldValue = (row: PendingRow): boolean =>
    kind !== 'insert' && parts.some((part) => new Set(part.map((each) => row.written(each) === undefined)).size > 1);
  const undecided = rows.filter((row) => {
    const values: unknown[] = [];
    for (const attribute of read) values[attribute.slot] = row.resulting?.(attribute);
    const verdict = verdictOf(mapper, condition, values);
    if (verdict === false) throw violation(write, checked);
    return verdict === undefined || leansOnHeldValue(row);
  });
  return async () => {
    const { from, joins, adapt, column } = tableSource(mapper);
    const keyColumns = mapper.primaryKey.map(column);
    const keys = undecided.map((row) => mapper.primaryKey.map((key) => row.resulting?.(key)));
    const outside = await selectByValues(unit, keyColumns, { from, joins }, keyColumns, keys, [
      isNotTrue(adapt(condition)),
    ]);
    if (outside.length > 0) throw violation(write, checked);
  };
}

/** A row that an upsert finds is within the criterion, and so is the one proposed. Each part must be left as one of them has it. */
function checkConflict(write: PendingWrite, condition: ExpressionNode): void {
  const { key, set } = write.conflict!;
  const isAsProposed = (attribute: ColumnAttribute): boolean => {
    const value = set.get(attribute);
    return value
      ? value.kind === 'excluded' && write.mapper.attributeFor(value.column) === attribute
      : key.includes(attribute);
  };
  for (const part of conjuncts(condition)) {
    const read = attributesIn(write.mapper, part);
    if (read.some((attribute) => set.has(attribute)) && !read.every(isAsProposed))
      throw undecidable(
        write,
        'Have it set all the columns that the criterion reads to their proposed values, or none.',
      );
  }
}

async function checkBulk(
  unit: UnitOfWork,
  write: PendingWrite,
  checked: CheckedCondition,
  condition: ExpressionNode,
): Promise<void> {
  const { mapper, kind, rows } = write;
  if (kind === 'delete') return;
  const isSet = (attribute: ColumnAttribute): boolean => kind !== 'update' || rows[0]?.written(attribute) !== undefined;
  const spelled = spelledOutIn(mapper, condition).find(isSet);
  if (spelled)
    throw undecidable(write, `Its raw SQL spells out a column. Interpolate ${mapper.name}.c.${spelled.key} instead.`);
  // The criterion itself keeps an update to the rows that are within it.
  if (kind === 'update' && !attributesIn(mapper, condition).some(isSet)) return;
  if (write.conflict) checkConflict(write, condition);
  const doubtful: ExpressionNode[] = [];
  for (const row of rows) {
    const after = afterWriting(write, row, condition);
    const verdict = verdictOf(mapper, after);
    if (verdict === false && !write.read) throw violation(write, checked);
    if (!verdict) doubtful.push(isNotTrue(after));
  }
  const compute = write.read ?? write.compute ?? ((columns) => runSelect(unit, selectNode(columns, {})));
  for (let start = 0; start < doubtful.length; start += CONDITIONS_PER_SELECT) {
    const answers = await compute(doubtful.slice(start, start + CONDITIONS_PER_SELECT));
    if (answers.some((answer) => answer.includes(true))) throw violation(write, checked);
  }
}

/** Refuses a write that would leave a row outside a criterion. It may leave a part of that for afterwards. */
export async function checkCriterion(
  unit: UnitOfWork,
  write: PendingWrite,
  checked: CheckedCondition,
): Promise<AfterWrite | undefined> {
  const condition = conditionOn(write, checked);
  if (!condition) return undefined;
  if (write.rows[0]?.entity) return checkFlushed(unit, write, checked, condition);
  await checkBulk(unit, write, checked, condition);
  return undefined;
}
