import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { inDist } from '../paths.js';
import { distinct, type Result } from './results.js';

const PEERS: Record<string, [title: string, dependency: string]> = {
  drizzle: ['Drizzle', 'drizzle-orm'],
  prisma: ['Prisma', '@prisma/client'],
  mikro: ['MikroORM', '@mikro-orm/core'],
  typeorm: ['TypeORM', 'typeorm'],
};

/** A peer's name and version. */
export function peerTitle(contender: string): string {
  const [title, dependency] = PEERS[contender]!;
  return `${title} ${JSON.parse(readFileSync(inDist('../package.json'), 'utf8')).dependencies[dependency]}`;
}

/** What the results were measured on and against. */
export function setting(results: readonly Result[]): string {
  const peers = distinct(results, 'contender').filter((contender) => contender in PEERS);
  const against = peers.length > 0 ? `, against ${new Intl.ListFormat('en-GB').format(peers.map(peerTitle))}` : '';
  const samples = Math.max(...results.map((row) => row.samples.length));
  return `Measured on Node ${process.versions.node} and ${cpus().length} × ${cpus()[0]?.model}${against}, with up to ${samples} samples a figure.`;
}
