// Checks the imports between packages and between their folders, in this repository or in the folder given.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { cruise } from 'dependency-cruiser';
import { isConsumer, isLayer } from './arrows/arrows.mjs';
import { folderCircles } from './arrows/folders.mjs';
import { EXPLANATIONS, rulesFor } from './arrows/rules.mjs';
import { entryPointsOf, membersOf, sourceOf } from './manifests.mjs';
import { root } from './pnpm.mjs';

process.chdir(process.argv[2] ?? root);
const [packages, apps] = [membersOf('.', 'packages'), membersOf('.', 'apps')];

const alias = Object.fromEntries(
  packages.flatMap(({ folder, manifest }) =>
    entryPointsOf(manifest).map(({ specifier, file }) => [`${specifier}$`, resolve(folder, sourceOf(file))]),
  ),
);
const { output } = await cruise(
  [...packages, ...apps].map(({ folder }) => `${folder}/src`).filter(existsSync),
  {
    validate: true,
    ruleSet: { forbidden: rulesFor(packages, apps) },
    tsPreCompilationDeps: true, // type-only imports count
    doNotFollow: { path: 'node_modules|^tooling/' },
  },
  { alias, exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
);

const problems = [
  ...packages
    .filter(({ name }) => !isLayer(name) && !isConsumer(name))
    .map(({ folder }) => `${folder} has no place in tooling/scripts/arrows/arrows.mjs. Give it one.`),
  ...output.summary.violations.map(({ from, to, rule }) => `${from} -> ${to} ${EXPLANATIONS[rule.name]}.`),
  ...folderCircles(output.modules).map(
    ({ folder, imports }) =>
      `${folder} is in a circle of folders: ${imports.join(', ')}. Move what they share into a folder below them.`,
  ),
];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
