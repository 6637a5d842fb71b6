import { describeDatabases } from '@athanor/test-databases';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { type Project, pinned } from '../project.js';
import { expectNotes, installHost, seed, serve, TYPESCRIPT, useCommonJs } from './host.js';

const NEST = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@11.2.14`);
const NEST_PEERS = ['reflect-metadata@0.2.2', 'rxjs@7.8.2', 'class-transformer@0.5.1'];

describeDatabases(
  'CommonJS',
  (scratch) => {
    beforeEach(() => seed(scratch));
    async function install(name: string, specs: string[], dialects?: string[]) {
      const project = await installHost(name, [...specs, ...TYPESCRIPT, pinned('pg')], dialects);
      useCommonJs(project);
      project.variables = { DATABASE_URL: scratch.url };
      return project;
    }

    describe('Express', () => {
      let project: Project;
      beforeAll(async () => {
        project = await install('express', ['express@5.3.0', '@types/express@5.0.6']);
      });

      it.each(['commonjs', 'node16'])('compiles with module set to %s, and runs', async (module) => {
        await project.exec('tsc', '--module', module, '--outDir', module);
        await expectNotes(await serve(project, 'node', `${module}/main.js`), scratch);
      });

      it('gets one copy from import and require', async () => {
        expect(await project.run('node', 'lib/mixed.cjs')).toBe('one copy\n');
      });
    });

    it('lets Nest inject the database, and serialize an object', async () => {
      const project = await install('nest', [...NEST, ...NEST_PEERS]);
      await project.exec('tsc');
      const server = await serve(project, 'node', 'dist/main.js');
      await expectNotes(server, scratch);
      expect(await (await fetch(`${server.url}/first`)).json()).toMatchObject({ id: 1, title: 'mine' });
      const events = await (await fetch(`${server.url}/events`)).text();
      expect(events.match(/(?<=data: ).+/g)?.sort()).toEqual(['gone', 'mine', 'new', 'theirs']);
    });

    describe('Jest', () => {
      let project: Project;
      beforeAll(async () => {
        const specs = ['jest@30.5.2', 'ts-jest@29.4.15', '@types/jest@30.0.0', pinned('better-sqlite3')];
        project = await install('jest', specs, ['sqlite']);
      });

      it.each([
        ['its default config', ['default.test.js']],
        ['ts-jest', ['--preset=ts-jest', 'typed.spec.ts']],
      ])('passes with %s', async (_, args) => {
        const report = JSON.parse(await project.exec('jest', '--json', ...args));
        expect(report).toMatchObject({ success: true, numPassedTestSuites: 1 });
      });
    });
  },
  ['postgres'],
);
