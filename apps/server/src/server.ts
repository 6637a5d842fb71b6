import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { mysqlPlugin } from '@athanor/mysql';
import { connect, type Database } from '@athanor/orm';
import { postgresPlugin } from '@athanor/postgres';
import { sqlitePlugin } from '@athanor/sqlite';
import { serve } from '@hono/node-server';
import { createApp } from './app.js';
import { Artist } from './model.js';

export interface RunningServer {
  readonly url: string;
  readonly db: Database;
  /** Answers the requests under way, and then disconnects. */
  close(): Promise<void>;
}

/** Creates the tables that are missing, and listens on loopback. Port 0 takes any that is free. */
export async function startServer(databaseUrl: string, port: number): Promise<RunningServer> {
  const plugins = [sqlitePlugin(), postgresPlugin(), mysqlPlugin()];
  const db = connect({ url: databaseUrl, plugins, entities: [Artist], log: { slowerThan: 500 } });
  try {
    await db.createAll();
    const server = serve({ fetch: createApp(db).fetch, hostname: '127.0.0.1', port });
    await once(server, 'listening');
    return {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      db,
      async close(): Promise<void> {
        await once(server.close(), 'close');
        await db.close();
      },
    };
  } catch (error) {
    await db.close();
    throw error;
  }
}
