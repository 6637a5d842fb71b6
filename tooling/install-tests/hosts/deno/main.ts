import { postgres } from '@athanor/postgres';
import { createApp } from './lib/hono-app';
import { open } from './lib/open';

const db = open(postgres(Deno.env.get('DATABASE_URL')!));
Deno.serve({ hostname: '127.0.0.1', port: Number(Deno.env.get('PORT')) }, createApp(db).fetch);
