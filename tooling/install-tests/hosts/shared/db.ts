import { postgres } from '@athanor/postgres';
import { Pool } from 'pg';
import { open } from './open';

const kept = globalThis as { pool?: Pool };
kept.pool ??= new Pool({ connectionString: process.env.DATABASE_URL });

export const db = open(postgres(kept.pool));
