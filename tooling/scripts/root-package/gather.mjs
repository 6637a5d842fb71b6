import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { commonJsOf } from '../../presets/entry-points.mjs';
import { SCOPE } from '../manifests.mjs';
import { gatheredEntryPoints, gatheredPackages } from './layout.mjs';
import { rewriteSpecifiers } from './specifiers.mjs';

/**
 * Copies each built package to `dist/NAME`, and points their imports of one another at the copies.
 * Bundling them instead would lose their `declare module` augmentations.
 */
export function gather(root) {
  const packages = gatheredPackages(root);
  const entryPoints = gatheredEntryPoints(packages);
  const dist = join(root, 'dist');
  rmSync(dist, { recursive: true, force: true });
  for (const { name, folder } of packages) cpSync(join(root, folder, 'dist'), join(dist, name), { recursive: true });

  for (const path of readdirSync(dist, { recursive: true }).filter((path) => /\.(c?js|d\.ts)$/.test(path))) {
    const file = join(dist, path);
    const toCopy = (specifier) => {
      if (!specifier.startsWith(SCOPE)) return specifier;
      const target = entryPoints.get(specifier);
      if (!target) throw new Error(`dist/${path} imports ${specifier}, which is no entry point of a gathered package.`);
      const twin = path.endsWith('.cjs') ? commonJsOf(target) : target;
      const steps = relative(dirname(file), join(root, twin)).replaceAll('\\', '/');
      return steps.startsWith('../') ? steps : `./${steps}`;
    };
    writeFileSync(file, rewriteSpecifiers(file, readFileSync(file, 'utf8'), toCopy));
  }
}
