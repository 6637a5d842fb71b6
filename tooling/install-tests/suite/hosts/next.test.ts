import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { createScratchDatabase, describeDatabases } from '@athanor/test-databases';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { Project, pinned } from '../project.js';
import { expectNotes, expectReloads, installHost, type Server, seed, serve, TYPESCRIPT } from './host.js';

const NEXT = ['next@16.5.3', 'react@19.3.1', 'react-dom@19.3.1', '@types/react@19.3.4'];
const DRIVERS = ['pg', 'mysql2', 'better-sqlite3'].map(pinned);

const pageOf = async ({ url }: Server) => (await fetch(url)).text();

/** Submits the page's form as a browser without scripts would. */
async function expectPageAndAction(server: Server): Promise<void> {
  const page = await pageOf(server);
  expect(page).toContain('<output>edit-0 mine</output>');
  expect(page).toContain('<footer>mine in no folder</footer>');
  const body = new FormData();
  body.set(/name="(\$ACTION_ID_\w+)"/.exec(page)![1]!, '');
  body.set('title', 'posted');
  expect((await fetch(server.url, { method: 'POST', body, headers: { origin: server.url } })).status).toBe(200);
  expect(await pageOf(server)).toContain('<output>edit-0 mine, edit-0 posted</output>');
}

describeDatabases(
  'Next.js',
  (scratch) => {
    let project: Project;
    let mysql: Awaited<ReturnType<typeof createScratchDatabase>>;
    beforeAll(async () => {
      project = await installHost('next', [...NEXT, ...DRIVERS, ...TYPESCRIPT], ['mysql', 'sqlite']);
      await project.run('rm', 'lib/hono-app.ts');
      mysql = await createScratchDatabase('mariadb');
      project.variables = { DATABASE_URL: scratch.url, MYSQL_URL: mysql.url };
    });
    afterAll(() => mysql?.drop());
    beforeEach(() => seed(scratch));

    it('serves routes, pages and actions in development, through edits to an entity', async () => {
      const server = await serve(project, project.bin('next'), 'dev', '--hostname', '127.0.0.1');
      await expectNotes(server, scratch);
      await expectReloads(project, server, scratch);
      expect(await pageOf(server)).toContain('<output>edit-50 mine</output>');
      project.write('lib/entities.ts', project.read('lib/entities.ts').replace('edit-50', 'edit-0'));
      await expect.poll(() => pageOf(server), { timeout: 60_000 }).toContain('edit-0 mine');
      await expectPageAndAction(server);
    });

    it('builds without warnings, and runs standalone on every driver', async () => {
      project.write('next.config.mjs', "export default { output: 'standalone' };");
      expect(await project.exec('next', 'build')).not.toMatch(/warning/i);
      const deployed = new Project();
      deployed.variables = project.variables;
      cpSync(join(project.folder, '.next/standalone'), deployed.folder, { recursive: true, verbatimSymlinks: true });
      await project.run('rm', '-rf', 'node_modules');

      const server = await serve(deployed, 'node', 'server.js');
      await expectNotes(server, scratch);
      await expectPageAndAction(server);
      expect(await (await fetch(`${server.url}/drivers`)).json()).toEqual([{ answer: 'yes' }, { answer: 'yes' }]);
    });
  },
  ['postgres'],
);
