import { describeDatabases } from '@athanor/test-databases';
import { beforeEach, expect, it } from 'vitest';
import { pinned } from '../project.js';
import { expectNotes, expectReloads, HONO, installHost, seed, serve } from './host.js';

describeDatabases(
  'Hono',
  (scratch) => {
    beforeEach(() => seed(scratch));
    async function install(name: string, spec: string) {
      const project = await installHost(name, [spec, ...HONO, pinned('pg')]);
      project.variables = { DATABASE_URL: scratch.url };
      return project;
    }

    it('runs under bun --hot', async () => {
      const project = await install('bun', 'bun@1.5.0');
      expect(await project.exec('bun', 'lib/mixed.cjs')).toBe('one copy\n');
      const server = await serve(project, project.bin('bun'), '--hot', 'main.ts');
      await expectNotes(server, scratch);
      await expectReloads(project, server, scratch);
    });

    it('runs on Deno', async () => {
      const project = await install('deno', 'deno@2.9.6');
      expect(await project.exec('deno', 'run', '--allow-all', 'lib/mixed.cjs')).toBe('one copy\n');
      const permissions = ['--allow-net=127.0.0.1', '--allow-env', '--allow-read'];
      await expectNotes(await serve(project, project.bin('deno'), 'run', ...permissions, 'main.ts'), scratch);
    });

    it.each([[[]], [['--inline']]])("runs under Vite's SSR %s", async (flags) => {
      const project = await install('vite', pinned('vite'));
      const server = await serve(project, 'node', 'server.js', ...flags);
      await expectNotes(server, scratch);
      await expectReloads(project, server, scratch);
    });
  },
  ['postgres'],
);
