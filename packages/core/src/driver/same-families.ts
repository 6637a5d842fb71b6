import type { DriverQuery } from './driver.js';

/** Whether the parameters of two statements stand for the same kinds of value, so that one prepared statement serves both. */
export function sameFamilies(a: DriverQuery['families'], b: DriverQuery['families']): boolean {
  return a === b || (a?.length === b?.length && a?.every((family, i) => family === b?.[i]) === true);
}
