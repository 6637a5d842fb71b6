import type { Database, Session } from '@athanor/orm';
import type { MiddlewareHandler } from 'hono';

/** What the handlers can get from their context. */
export interface SessionEnv {
  Variables: { session: Session };
}

const STATEMENT_TIMEOUT = 10_000;

/** Gives each request a session. What its handler does not commit is rolled back, and a client that leaves cancels its statement. */
export function sessionPerRequest(db: Database): MiddlewareHandler<SessionEnv> {
  return async (c, next) => {
    const { method, path, raw } = c.req;
    await using session = db.session({
      name: `${method} ${path}`,
      signal: raw.signal,
      timeout: STATEMENT_TIMEOUT,
      primary: method !== 'GET',
    });
    c.set('session', session);
    await next();
  };
}
