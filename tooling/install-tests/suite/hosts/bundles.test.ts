import { describeDatabases } from '@athanor/test-databases';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { DRIVERS } from '../consumers.js';
import { Project, pinned } from '../project.js';
import { expectNotes, HONO, installHost, type Server, seed, serve } from './host.js';

const BANNER =
  "--banner:js=import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

const errorOf = async ({ url }: Server, path: string, method = 'GET') => (await fetch(url + path, { method })).json();

describeDatabases(
  'a minified bundle, away from node_modules',
  (scratch) => {
    const driver = DRIVERS[scratch.kind];
    let project: Project;
    beforeAll(async () => {
      project = await installHost('bundle', ['esbuild@0.28.2', ...HONO, pinned(driver)], ['mysql']);
    });
    beforeEach(() => seed(scratch));

    async function deploy(file: string, ...flags: string[]): Promise<Server> {
      const deployed = new Project();
      deployed.variables = { DATABASE_URL: scratch.url };
      deployed.write(
        file,
        await project.exec('esbuild', 'main.ts', '--bundle', '--minify', '--platform=node', ...flags),
      );
      return serve(deployed, 'node', file);
    }

    it.each([
      ['main.cjs', ['--format=cjs']],
      ['main.mjs', ['--format=esm', BANNER]],
    ])('runs as %s, and keeps the names of errors', async (file, flags) => {
      const server = await deploy(file, ...flags);
      await expectNotes(server, scratch);
      expect(await errorOf(server, '/notes/absent', 'DELETE')).toMatchObject({ name: 'NoResultError' });
    });

    it('says so when the driver was left out', async () => {
      expect(await errorOf(await deploy('main.cjs', `--external:${driver}`), '/notes')).toEqual({
        name: 'ConfigurationError',
        message: `The ${driver} driver is not installed. Run: npm install ${driver}`,
      });
    });

    it('names the banner that an ES module lacks', async () => {
      const { message } = await errorOf(await deploy('main.mjs', '--format=esm'), '/notes');
      expect(message).toContain(BANNER.replace('--banner:js=', ''));
    });
  },
  ['postgres', 'mysql'],
);
