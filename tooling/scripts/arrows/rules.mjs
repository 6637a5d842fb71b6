import { SCOPE } from '../manifests.mjs';
import { isLayer, layersBelow } from './arrows.mjs';

const folderPatterns = (names) => names.map((name) => `^packages/${name}/`);

function declaredSiblings({ manifest }, isApp) {
  // The build copies a package's dev dependencies into it, so only an app may import its own.
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies, ...(isApp && manifest.devDependencies) };
  return Object.keys(declared)
    .filter((name) => name.startsWith(SCOPE))
    .map((name) => name.slice(SCOPE.length));
}

const undeclaredSibling = (member, isApp) => ({
  name: 'undeclared',
  from: { path: `^${member.folder}/` },
  to: { path: '^packages/', pathNot: [`^${member.folder}/`, ...folderPatterns(declaredSiblings(member, isApp))] },
});

const againstArrows = ({ name, folder }) => ({
  name: 'against-arrows',
  from: { path: `^${folder}/` },
  to: { path: '^packages/', pathNot: folderPatterns([name, ...layersBelow(name)]) },
});

/** What each rule's name means, and the mend. */
export const EXPLANATIONS = {
  'against-arrows': 'goes against the arrows in tooling/scripts/arrows/arrows.mjs. Move the shared code down a layer',
  'past-entry-point': 'reaches past an entry point. Import the package by its name, and export what is needed',
  undeclared: 'is not among the dependencies or peer dependencies in package.json. Declare it there',
  circle: 'closes a circle of packages. Move what they share into a package below them',
};

/** The rules, in dependency-cruiser's form. Only entry points resolve by name, and they resolve to their source. */
export function rulesFor(packages, apps) {
  return [
    ...packages.filter(({ name }) => isLayer(name)).map(againstArrows),
    ...packages.map((member) => undeclaredSibling(member, false)),
    ...apps.map((member) => undeclaredSibling(member, true)),
    {
      name: 'undeclared',
      from: { path: '^packages/' },
      to: {
        pathNot: ['^packages/', `^${SCOPE}`],
        dependencyTypesNot: ['core', 'local', 'npm', 'npm-peer', 'npm-optional'],
      },
    },
    { name: 'past-entry-point', from: {}, to: { path: `^${SCOPE}`, couldNotResolve: true } },
    {
      name: 'past-entry-point',
      from: { path: '^(packages/[^/]+)/' },
      to: { pathNot: '^$1/', dependencyTypes: ['local'] },
    },
    {
      name: 'past-entry-point',
      from: { path: '^(apps/[^/]+)/' },
      to: { path: '^(packages|apps)/', pathNot: '^$1/', dependencyTypes: ['local'] },
    },
    { name: 'circle', scope: 'folder', from: { path: '^packages/[^/]+/src$' }, to: { circular: true } },
  ].map((rule) => ({ ...rule, severity: 'error' }));
}
