import { optionsProblem } from '@athanor/events/internal';
import { ConfigurationError } from './errors.js';

/** Throws on an option that is not known, since a misspelt `tls` must not go unnoticed. */
export function checkOptions(subject: string, options: object, known: readonly string[]): void {
  const problem = optionsProblem(subject, options, known);
  if (problem) throw new ConfigurationError(problem);
}
