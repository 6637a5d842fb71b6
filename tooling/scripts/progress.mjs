import { spawn } from 'node:child_process';
import { once } from 'node:events';

const TICK_MS = 2000;

/**
 * Runs a Node program behind one line of progress on standard error. What the program prints is shown only if it
 * fails, and this process then ends too.
 */
export async function step(label, args) {
  const started = Date.now();
  process.stderr.write(`${label} `);
  const ticking = setInterval(() => process.stderr.write('.'), TICK_MS);
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  const [status] = await once(child, 'close');
  clearInterval(ticking);
  if (status === 0) return void process.stderr.write(` ${Math.ceil((Date.now() - started) / 1000)} s\n`);
  await new Promise((written) => process.stderr.write(` failed:\n${Buffer.concat(output)}`, written));
  process.exit(status ?? 1);
}
