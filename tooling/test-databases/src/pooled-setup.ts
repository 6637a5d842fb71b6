import { startPgBouncer } from './pgbouncer-server.js';
import { startPostgres } from './postgres-server.js';
import { URL_VARIABLES } from './server-urls.js';

/** Has the tests reach a PostgreSQL of their own through PgBouncer, for the length of the run. */
export default async function setUp(): Promise<() => Promise<void>> {
  const server = await startPostgres();
  const pooler = server && (await startPgBouncer(server));
  if (!pooler) {
    await server?.remove();
    throw new Error('PostgreSQL and PgBouncer must be installed.');
  }
  process.env[URL_VARIABLES.postgres] = pooler.url;
  return async () => {
    await pooler.remove();
    await server.remove();
  };
}
