import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { serve } from '@hono/node-server';
import { createApp } from './lib/hono-app';
import { open } from './lib/open';

const url = process.env.DATABASE_URL!;
const db = open(url.startsWith('postgres') ? postgres(url) : mysql(url));
serve({ hostname: '127.0.0.1', port: Number(process.env.PORT), fetch: createApp(db).fetch });
