import { db } from './lib/db';
import { createApp } from './lib/hono-app';

export default { hostname: '127.0.0.1', port: Number(process.env.PORT), fetch: createApp(db).fetch };
