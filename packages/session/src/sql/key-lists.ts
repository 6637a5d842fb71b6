import { Expression, type ExpressionNode, isNumeric, type SelectNode, Statement, tuple } from '@athanor/core';
import { allOf, chunked, selectNode } from '@athanor/core/internal';
import { coerceKey } from '@athanor/mapper/internal';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** How many keys one statement asks for. */
const CHUNK = 10_000;
/** A list may be padded, and its markers may be longer than its values. */
const SHARE_OF_PACKET = 1 / 5;

/** Conditions that together find the rows with these keys. Each key is an array that has each column's value at its slot. */
export function* keyConditions(
  unit: UnitOfWork,
  columns: readonly ExpressionNode[],
  keys: readonly (readonly unknown[])[],
  slots: readonly number[] = [...columns.keys()],
): Generator<ExpressionNode> {
  const expressions = columns.map((node) => new Expression(node));
  const read = (key: readonly unknown[], index: number): unknown => {
    const value = key[slots[index]!];
    return isNumeric(columns[index]!.type) ? coerceKey(columns[index]!, value) : value;
  };
  if (keys.length === 0) return;
  const { statementBytes } = unit.lease.executor.dialect.limits;
  const chunks =
    statementBytes === undefined && keys.length <= CHUNK
      ? [keys]
      : chunked(
          keys,
          CHUNK,
          (key) => slots.map((slot) => key[slot]),
          statementBytes && statementBytes * SHARE_OF_PACKET,
        );
  for (const chunk of chunks) {
    yield columns.length === 1
      ? expressions[0]!.in(chunk.map((key) => read(key, 0))).node
      : tuple(...expressions).in(chunk.map((key) => slots.map((_, index) => read(key, index)))).node;
  }
}

export async function runSelect(unit: UnitOfWork, node: SelectNode): Promise<unknown[][]> {
  return (await unit.lease.executor.run(new Statement(node), unit.settings.execute)).rows;
}

/** The rows that have these keys, whatever global criteria hide. */
export async function selectByValues(
  unit: UnitOfWork,
  columns: readonly ExpressionNode[],
  source: Partial<SelectNode>,
  keyColumns: readonly ExpressionNode[],
  keys: readonly (readonly unknown[])[],
  conditions: readonly (ExpressionNode | undefined)[] = [],
): Promise<unknown[][]> {
  let rows: unknown[][] = [];
  for (const within of keyConditions(
    unit,
    keyColumns,
    keys.filter((key) => !key.includes(null)),
  )) {
    rows = rows.concat(await runSelect(unit, selectNode(columns, { ...source, where: allOf(within, ...conditions) })));
  }
  return rows;
}
