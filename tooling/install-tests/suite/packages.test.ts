import { beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../scripts/pnpm.mjs';
import { gatheredPackages } from '../../scripts/root-package/layout.mjs';
import { installLinters } from './lint.js';
import { Project, tarballs } from './project.js';

describe('the tarball', () => {
  let lint: Awaited<ReturnType<typeof installLinters>>;
  beforeAll(async () => {
    lint = await installLinters();
  });

  it.each(gatheredPackages(root).map(({ name }) => name))(
    'of %s is complete, and passes publint and attw',
    async (name) => {
      const tarball = tarballs(name)[0]!;
      await lint(tarball);

      const unpacked = new Project();
      const files = (await unpacked.run('tar', '-tzf', tarball)).trim().split('\n');
      expect(files.filter((file) => !file.startsWith('package/dist/')).sort()).toEqual(
        ['LICENSE', 'README.md', 'package.json'].map((file) => `package/${file}`),
      );
      const manifest = await unpacked.run('tar', '-xOzf', tarball, 'package/package.json');
      expect(manifest).not.toContain('workspace:');
      expect(JSON.parse(manifest)).toMatchObject({
        description: expect.stringMatching(/\w/),
        license: 'MIT',
        engines: { node: '>=20.19' },
      });
    },
  );
});
