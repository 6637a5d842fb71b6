import type { CompileRules, DateUnit } from '@athanor/core';
import { castName } from './syntax.js';

const STARTS: Record<DateUnit, string> = {
  year: '%Y-01-01',
  month: '%Y-%m-01',
  week: '%Y-%m-%d',
  day: '%Y-%m-%d',
  hour: '%Y-%m-%d %H:00:00',
  minute: '%Y-%m-%d %H:%i:00',
  second: '%Y-%m-%d %H:%i:%s',
};

/** The mode of `week()` that follows ISO 8601. */
const ISO_WEEKS = 3;

/** Every connection is in UTC. */
export const dateRules: CompileRules = {
  dateTrunc({ unit, operand, type }, c): string {
    const value = c.render(operand);
    const within = unit === 'week' ? `date_sub(${value}, interval weekday(${value}) day)` : value;
    return `cast(date_format(${within}, '${STARTS[unit]}') as ${castName(type)})`;
  },
  datePart: ({ unit, operand }, c) => `${unit}(${c.render(operand)}${unit === 'week' ? `, ${ISO_WEEKS}` : ''})`,
  dateAdd: ({ unit, operand, amount }, c) => `date_add(${c.render(operand)}, interval ${c.operand(amount)} ${unit})`,
};
