import type { ColumnType, CompileRules, Compiler, DateUnit, ExpressionNode } from '@athanor/core';
import { clockFor, separatorOf } from './instants.js';

/** An instant in milliseconds since 1970, whatever its storage. */
export function epochOf(node: ExpressionNode, c: Compiler): string {
  const { storage } = node.type.details;
  if (storage === 'epochMilliseconds') return c.operand(node);
  return `round(${storage === 'epochSeconds' ? c.operand(node) : `unixepoch(${c.render(node)}, 'subsec')`} * 1000)`;
}

/** Such milliseconds, as the first arguments of a date function. */
const atEpoch = (epoch: string): string => `(${epoch}) / 1000.0, 'unixepoch'`;

/** Such milliseconds, as a type stores them. */
export function storedInstant(epoch: string, type: ColumnType): string {
  return type.family === 'date' ? `date(${atEpoch(epoch)})` : clockFor(type, atEpoch(epoch));
}

const STARTS: Record<DateUnit, string> = {
  year: '%Y-01-01',
  month: '%Y-%m-01',
  week: '%Y-%m-%d',
  day: '%Y-%m-%d',
  hour: '%Y-%m-%d %H:00',
  minute: '%Y-%m-%d %H:%M',
  second: '%Y-%m-%d %H:%M:%S',
};

const PARTS: Record<DateUnit, string> = {
  year: '%Y',
  month: '%m',
  week: '%j',
  day: '%d',
  hour: '%H',
  minute: '%M',
  second: '%S',
};

/** How many seconds lie between an instant and the same day some months on. By itself SQLite would spill into the next month. */
function monthsAsSeconds(at: string, months: string): string {
  const sameDay = `unixepoch(${at}, 'start of day', ${months} || ' months')`;
  const lastDay = `unixepoch(${at}, 'start of month', (${months} + 1) || ' months', '-1 day')`;
  return `(min(${sameDay}, coalesce(${lastDay}, ${sameDay})) - unixepoch(${at}, 'start of day'))`;
}

export const dateRules: CompileRules = {
  dateTrunc({ unit, operand, type }, c): string {
    const toMonday = unit === 'week' ? ", '-6 days', 'weekday 1'" : '';
    return storedInstant(
      `unixepoch(strftime('${STARTS[unit]}', ${atEpoch(epochOf(operand, c))}${toMonday})) * 1000`,
      type,
    );
  },
  datePart({ unit, operand }, c): string {
    const at = atEpoch(epochOf(operand, c));
    // A week belongs to the year of its Thursday.
    if (unit === 'week') return `(strftime('${PARTS.week}', ${at}, '-3 days', 'weekday 4') + 6) / 7`;
    return `cast(strftime('${PARTS[unit]}', ${at}) as integer)`;
  },
  dateAdd({ unit, operand, amount, type }, c): string {
    const count = `cast(${c.render(amount)} as integer)`;
    const seconds = (at: string): string =>
      ({ month: monthsAsSeconds(at, count), day: `${count} * 86400`, second: count })[unit];
    const separator = type.family === 'date' ? undefined : separatorOf(type);
    if (separator === undefined) {
      const epoch = epochOf(operand, c);
      return storedInstant(`${epoch} + ${seconds(atEpoch(epoch))} * 1000`, type);
    }
    // The date functions round to milliseconds, so the fraction goes round them.
    const text = c.render(operand);
    const whole = `substr(${text}, 1, 19)`;
    const moved = `unixepoch(${whole}) + ${seconds(whole)}, 'unixepoch'`;
    return `strftime('%Y-%m-%d${separator}%H:%M:%S', ${moved}) || substr(${text}, 20)`;
  },
};
