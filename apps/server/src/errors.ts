import { AthanorError, InvalidInputError } from '@athanor/orm';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { prettifyError, ZodError } from 'zod';

const TRY_AGAIN = [503, 'The database is busy or cannot be reached. Try again.'] as const;

/** By the error's code. Its own message is for the log, since it holds SQL. */
const ANSWERS: Readonly<Record<string, readonly [ContentfulStatusCode, string]>> = {
  INVALID_CURSOR: [400, 'Pass the "next" of a page as "after", or its "previous" as "before", unchanged.'],
  INVALID_VALUE: [400, 'A value cannot be stored.'],
  NO_RESULT: [404, 'There is no such artist.'],
  STALE_DATA: [409, 'Someone else has changed this artist. Read it again, and repeat the change.'],
  UNIQUE_VIOLATION: [409, 'That name is taken.'],
  ACQUIRE_TIMEOUT: TRY_AGAIN,
  CONNECTION_FAILED: TRY_AGAIN,
  DEADLOCK: TRY_AGAIN,
  ENGINE_CLOSED: TRY_AGAIN,
  LOCK_TIMEOUT: TRY_AGAIN,
  STATEMENT_CANCELLED: TRY_AGAIN,
  STATEMENT_TIMEOUT: TRY_AGAIN,
};

/** The answer to a body that its schema refuses, if it does. */
export function answerIssues(result: { success: boolean; error?: unknown }, c: Context): Response | undefined {
  if (result.success) return undefined;
  return c.json({ code: 'INVALID_REQUEST', message: 'The body is refused.', issues: result.error }, 400);
}

export function answerError(error: Error, c: Context): Response {
  if (error instanceof InvalidInputError) return answerIssues({ success: false, error: error.issues }, c)!;
  if (error instanceof ZodError) return c.json({ code: 'INVALID_REQUEST', message: prettifyError(error) }, 400);
  if (error instanceof HTTPException) return c.json({ code: 'INVALID_REQUEST', message: error.message }, error.status);
  const code = error instanceof AthanorError ? error.code : 'INTERNAL';
  const [status, message] = ANSWERS[code] ?? [500, 'The request failed.'];
  if (status >= 500) console.error(error);
  return c.json({ code, message }, status);
}
