#!/usr/bin/env node
import { runCli } from './program.js';

// A reader such as `head` may leave early, which is no reason to stop a migration.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const code = await runCli(process.argv.slice(2));
// The user's own modules may have opened a pool or a timer that would keep the process alive.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit(code);
