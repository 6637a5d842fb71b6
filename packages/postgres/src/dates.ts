import type { CompileRules, Compiler, ExpressionNode } from '@athanor/core';

/** An instant or a day as a clock in UTC shows it, whatever the connection's zone. */
function onClock(node: ExpressionNode, c: Compiler): string {
  return node.type.family === 'date' ? `${c.operand(node)}::timestamp` : `(${c.operand(node)} at time zone 'UTC')`;
}

function fromClock(sql: string, { type }: ExpressionNode): string {
  return type.family === 'date' ? `cast(${sql} as date)` : `${sql} at time zone 'UTC'`;
}

export const dateRules: CompileRules = {
  dateTrunc: (node, c) => fromClock(`date_trunc('${node.unit}', ${onClock(node.operand, c)})`, node),
  datePart: ({ unit, operand }, c) => `cast(floor(date_part('${unit}', ${onClock(operand, c)})) as int4)`,
  dateAdd(node, c): string {
    const moved = `(${onClock(node.operand, c)} + ${c.operand(node.amount)} * interval '1 ${node.unit}')`;
    // The other databases have no later year.
    return `case when ${moved} < timestamp '10000-01-01' then ${fromClock(moved, node)} end`;
  },
};
