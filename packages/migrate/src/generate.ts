import type { RenameQuestion, SchemaDecisions } from './diff/decisions.js';
import { type DiffOptions, diffSchema, type SchemaDiff } from './diff/diff-schema.js';
import { MigrationError } from './errors.js';
import type { MigrationTarget } from './migration.js';

/** The answer to a question: the new name, or that the thing is to be dropped or kept. */
export type RenameAnswer = { readonly renameTo: string } | 'drop' | 'keep';

/** Options of `generate`. */
export interface GenerateOptions extends SchemaDecisions {
  /** Some words for the file's name. By default, the first change. */
  readonly name?: string | undefined;
  /** Allows every drop and narrowing. It never settles a rename. */
  readonly allowDataLoss?: boolean | undefined;
  /** Writes a migration with no steps, to fill in by hand. */
  readonly empty?: boolean | undefined;
  /** Is asked about each possible rename. Without it, one is an error. */
  readonly ask?: ((question: RenameQuestion) => RenameAnswer | Promise<RenameAnswer>) | undefined;
  /** The package that the file imports its type from. The default is `@athanor/migrate`. */
  readonly importFrom?: string | undefined;
}

function undecided({ kind, from, candidates }: RenameQuestion): MigrationError {
  return new MigrationError(
    'RENAME_UNDECIDED',
    `Was the ${kind} ${from} renamed to ${candidates.join(' or ')}? Say so with --rename ${from}=${candidates[0]}, or else pass --drop ${from} or --keep ${from}.`,
  );
}

/** Compares until every question has its answer, and refuses any loss that has not been allowed. */
export async function settledDiff(
  target: MigrationTarget,
  options: GenerateOptions & DiffOptions,
): Promise<SchemaDiff> {
  const { rename, drop, keep, previous, previousObjects } = options;
  const diff = await diffSchema(target, { rename, drop, keep, previous, previousObjects });
  // Tables come first, since their answers decide which columns are compared.
  const question = diff.questions.find(({ kind }) => kind === 'table') ?? diff.questions[0];
  if (question) {
    const answer = await options.ask?.(question);
    if (answer === 'drop' || answer === 'keep')
      return settledDiff(target, { ...options, [answer]: [...(options[answer] ?? []), question.from] });
    if (typeof answer?.renameTo !== 'string') throw undecided(question);
    return settledDiff(target, { ...options, rename: { ...rename, [question.from]: answer.renameTo } });
  }
  const losses = diff.changes.filter(({ needsConsent }) => needsConsent).map(({ summary }) => summary);
  if (losses.length === 0 || options.allowDataLoss) return diff;
  throw new MigrationError(
    'DATA_LOSS',
    `This would drop or narrow: ${losses.join('; ')}. Pass --allow-data-loss if that is meant.`,
  );
}
