import { db } from './lib/db';
import { createApp } from './lib/hono-app';

export const app = createApp(db);
