import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inDist } from '../paths.js';
import { CONFIGURE, type Result, TYPE_CHECK } from '../report/results.js';
import { wideSchemaProgram } from './generate.js';

function node(...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${(stdout + stderr).slice(0, 4000)}`);
  return stdout;
}

function repeat(workload: string, times: number, measure: () => number): Result {
  const samples = Array.from({ length: times }, () => ({ value: measure(), checksum: 0 }));
  return { db: 'sqlite', workload, contender: 'athanor', size: 0, unit: 'ms', samples };
}

/** Configures and type-checks the generated schema against the built packages, each time in a new process. */
export function measureWideSchema(rounds: number): Result[] {
  const folder = fileURLToPath(inDist('wide-schema'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.ts'), wideSchemaProgram());
  const config = { extends: '../../../../tooling/presets/tsconfig.json', files: ['schema.ts'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', folder];

  node(...tsc, '--noCheck');
  return [
    repeat(CONFIGURE, Math.min(rounds, 7), () => Number(node(join(folder, 'schema.js')))),
    repeat(TYPE_CHECK, Math.min(rounds, 3), () => {
      const start = performance.now();
      node(...tsc, '--noEmit');
      return performance.now() - start;
    }),
  ];
}
