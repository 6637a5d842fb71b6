import { AthanorError } from './athanor-error.js';

/** How many letters must be added, dropped or changed to make one word of the other. */
function distance(from: string, to: string): number {
  let costs = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    const next = [costs[0]! + 1];
    for (let at = 0; at < to.length; at++)
      next.push(Math.min(costs[at]! + Number(letter !== to[at]), costs[at + 1]! + 1, next[at]! + 1));
    costs = next;
  }
  return costs[to.length]!;
}

/** The sentences that follow the name of an unknown option. */
export function knownOptions(unknown: string, known: readonly string[]): string {
  if (known.length === 0) return 'It takes none.';
  const away = (name: string): number => distance(unknown.slice(0, 40).toLowerCase(), name.toLowerCase());
  const nearest = known.reduce((best, name) => (away(name) < away(best) ? name : best));
  return `Its options are: ${known.join(', ')}. The nearest is '${nearest}'.`;
}

/** What is wrong with some options, if anything is. */
export function optionsProblem(subject: string, options: unknown, known: readonly string[]): string | undefined {
  if (typeof options !== 'object' || options === null) return `${subject} takes an object of options.`;
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) return `${subject} has no option '${name}'. ${knownOptions(name, known)}`;
  }
  return undefined;
}

/** `checkOptions`, for the packages below the one that has `ConfigurationError`. */
export function refuseUnknownOptions(subject: string, options: unknown, known: readonly string[]): void {
  const problem = optionsProblem(subject, options, known);
  if (problem) throw new AthanorError('INVALID_CONFIGURATION', problem);
}
