import { inspect, isDeepStrictEqual } from 'node:util';
import { UnsupportedFeatureError } from '@athanor/core';

const show = (value) => inspect(value, { sorted: true, depth: 9, maxStringLength: null, breakLength: Infinity });

/** What a database makes of a case: `rows` and the `count` of those written, an `error`, or a refusal before sending. */
export async function outcomeOf(engine, { write, read, unordered }) {
  const transaction = write && (await engine.begin());
  try {
    const count = write && (await transaction.execute(write)).rowCount;
    const rows = [...(await (transaction ?? engine).execute(read))];
    return { count, rows: unordered ? rows.sort((a, b) => (show(a) < show(b) ? -1 : 1)) : rows };
  } catch (error) {
    return error instanceof UnsupportedFeatureError ? { refused: true } : { error };
  } finally {
    await transaction?.rollback();
  }
}

/** What the manual states under "Where answers differ", in docs/limits.md. Nothing else may differ. */
const STATED = {
  outOfRange: ({ error }) => /out of range|overflow|does not fit|too long|too big|beyond 2\^53/i.test(error?.message),
  lastDigitsOfDoubles: (a, b) => typeof a === 'number' && Math.abs(a - b) <= 1e-12 * Math.max(1000, Math.abs(a)),
};

function agree(a, b, loose) {
  if (a.error || b.error) return false;
  if (a.count !== b.count || a.rows.length !== b.rows.length) return false;
  const same = (x, y) => isDeepStrictEqual(x, y) || x === y || (loose && STATED.lastDigitsOfDoubles(x, y));
  return a.rows.every((row, i) => Object.keys(row).every((key) => same(row[key], b.rows[i][key])));
}

/** `same`, `stated` if they differ as the manual says, or `different`. */
export function verdictOn(outcomes, { loose }) {
  const answered = outcomes.filter(({ refused }) => !refused);
  if (answered.every((outcome) => agree(answered[0], outcome, loose))) return 'same';
  const [inRange, beyond] = [false, true].map((wanted) =>
    answered.filter((outcome) => STATED.outOfRange(outcome) === wanted),
  );
  if (beyond.length === 0) return 'different';
  // The last has no functions, and so a narrower range. Its failure excuses none of the others.
  const isOnlyTheLast = beyond.length === 1 && beyond[0] === outcomes.at(-1);
  if (!isOnlyTheLast) return 'stated';
  return inRange.every((outcome) => agree(inRange[0], outcome, loose)) ? 'same' : 'different';
}

/** For each database its error, or its first row in which some database differs. */
export function describeDifference(outcomes, names) {
  const results = outcomes.filter(({ rows }) => rows).map(({ rows }) => rows);
  const longest = Math.max(0, ...results.map((rows) => rows.length));
  const at = Array.from({ length: longest }).findIndex((_, i) =>
    results.some((rows) => show(rows[i]) !== show(results[0][i])),
  );
  const differing = (row) =>
    Object.entries(row ?? {}).filter(
      ([key]) => Array.isArray(row) || results.some((rows) => show(rows[at]?.[key]) !== show(row[key])),
    );
  return outcomes.map(({ error, rows, count }, i) => {
    const found =
      rows && `${count ?? rows.length} rows, at ${at}: ${show(differing(rows[at]).map(([, value]) => value))}`;
    return `${names[i]}: ${(error?.message.split('\n')[0] ?? found ?? 'refused').replace(/x{100,}/g, 'x…').slice(0, 200)}`;
  });
}

/** Alike for the differences that may have one cause: the errors, or else the position and who agrees with whom. */
export function kindOfDifference(outcomes, { position, loose }) {
  const errors = outcomes.map(({ error }) => error?.message.split('\n')[0].replace(/'.*|\d+/g, ''));
  if (errors.some(Boolean)) return errors.join();
  const camps = outcomes.map(
    (mine) => mine.rows && outcomes.findIndex((other) => other.rows && agree(mine, other, loose)),
  );
  return `${position} ${camps}`;
}
