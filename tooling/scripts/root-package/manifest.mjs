import { resolutionFields } from '../derived/resolution-fields.mjs';
import { SCOPE } from '../manifests.mjs';
import { gatheredEntryPoints, gatheredPackages, gatheredPath } from './layout.mjs';

/** Entries as a sorted object, or `undefined` for none, which leaves the field out. */
const field = (entries) =>
  entries.length > 0 ? Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1))) : undefined;

function thirdParty(packages, kind) {
  const found = new Map();
  for (const { manifest } of packages) {
    for (const [name, range] of Object.entries(manifest[kind] ?? {})) {
      if (name.startsWith(SCOPE)) continue;
      const first = found.get(name) ?? { range, from: manifest.name };
      if (first.range !== range) {
        throw new Error(`${first.from} wants ${name} ${first.range}, and ${manifest.name} ${range}. Use one range.`);
      }
      found.set(name, first);
    }
  }
  return [...found].map(([name, { range }]) => [name, range]);
}

function commandsOf(member) {
  const { bin = {} } = member.manifest;
  const commands = typeof bin === 'string' ? [[member.name, bin]] : Object.entries(bin);
  return commands.map(([command, file]) => [command, gatheredPath(member, file)]);
}

/** The fields of the root's package.json that follow from the packages in it. */
export function rootFields(root) {
  const packages = gatheredPackages(root);
  const peers = thirdParty(packages, 'peerDependencies');
  const beyondPattern = [...gatheredEntryPoints(packages)]
    .map(([specifier, file]) => ({ subpath: `./${specifier.slice(SCOPE.length)}`, file }))
    .filter(({ subpath, file }) => file !== `./dist/${subpath.slice(2)}/index.js`);
  const resolution = resolutionFields([
    { subpath: '.', file: './dist/orm/index.js' },
    { subpath: './*', file: './dist/*/index.js' },
    ...beyondPattern,
  ]);
  return {
    ...resolution,
    exports: { ...resolution.exports, './package.json': './package.json' },
    bin: field(packages.flatMap(commandsOf)),
    dependencies: field(thirdParty(packages, 'dependencies')),
    optionalDependencies: field(thirdParty(packages, 'optionalDependencies')),
    peerDependencies: field(peers),
    // A user of the root package needs only the peers of the parts that they import.
    peerDependenciesMeta: field(peers.map(([name]) => [name, { optional: true }])),
  };
}
