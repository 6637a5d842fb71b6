import { mkdirSync } from 'node:fs';

import { SCOPE } from './manifests.mjs';
import { pnpm, root } from './pnpm.mjs';
import { gatheredPackages } from './root-package/layout.mjs';

/** The named packages, with those of ours that they cannot be installed without. */
export function withDependencies(names) {
  const packages = gatheredPackages(root);
  const wanted = new Set(names);
  return Array.from(wanted.values(), (name) => {
    const member = packages.find((member) => member.name === name);
    if (!member) {
      throw new Error(
        `There is no package "${name}". The packages are: ${packages.map(({ name }) => name).join(', ')}.`,
      );
    }
    const { dependencies, peerDependencies, peerDependenciesMeta = {} } = member.manifest;
    for (const needed of Object.keys({ ...dependencies, ...peerDependencies })) {
      // The loop goes on to what is added here.
      if (needed.startsWith(SCOPE) && !peerDependenciesMeta[needed]?.optional) wanted.add(needed.slice(SCOPE.length));
    }
    return member;
  });
}

export const tarballName = ({ name, manifest }) => `athanor-${name}-${manifest.version}.tgz`;

/** Packs built packages into a folder. */
export function pack(members, folder) {
  mkdirSync(folder, { recursive: true });
  const filters = members.map(({ manifest }) => `--filter=${manifest.name}`);
  pnpm(...filters, 'pack', `--pack-destination=${folder}`);
}
