import type { Database, Session } from '@athanor/orm';
import type { MiddlewareHandler } from 'hono';

/** What the handlers can get from their context. */
export interface SessionEnv {
  Variables: { session: Session };
}

const STATEMENT_TIMEOUT = 10_000;

/** Gives each request a session. What its handler does not commit is rolled back, and a client that leaves cancels its statement. */
export function sessionPerRequest(db: Database): MiddlewareHandler<SessionEnv> {
  return (c, next) => {
    const { method, path, raw } = c.req;
    const options = {
      name: `${method} ${path}`,
      signal: raw.signal,
      timeout: STATEMENT_TIMEOUT,
      primary: method !== 'GET',
    };
    return db.withSession(async (session) => {
      c.set('session', session);
      await next();
      // Hono has turned the error into an answer. Said so, the dropped changes draw no warning.
      if (c.error) await session.rollback();
    }, options);
  };
}
