import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Application } from 'typedoc';

/** Writes the API reference, with a page for each package, from the source and its doc comments. */
export async function writeReference(root, site) {
  // `orm` only re-exports, and is listed last so that each name is described in the package that declares it.
  const entryPoints = readdirSync(join(root, 'packages'))
    .sort((a, b) => Number(a === 'orm') - Number(b === 'orm'))
    .map((name) => join(root, 'packages', name, 'src/index.ts'))
    .filter(existsSync);
  const app = await Application.bootstrapWithPlugins({
    name: 'API reference',
    entryPoints,
    tsconfig: join(root, 'tsconfig.json'),
    plugin: ['typedoc-plugin-markdown', 'typedoc-vitepress-theme'],
    out: join(site, 'api'),
    docsRoot: site,
    router: 'module',
    readme: 'none',
    disableSources: true,
    excludeInternal: true,
    excludePrivate: true,
    excludeExternals: true,
    skipErrorChecking: true,
    validation: { notExported: false },
    useCodeBlocks: true,
    hideBreadcrumbs: true,
    parametersFormat: 'table',
    interfacePropertiesFormat: 'table',
    classPropertiesFormat: 'table',
    typeDeclarationFormat: 'table',
  });
  const project = await app.convert();
  if (!project) throw new Error('TypeDoc could not read the packages.');
  for (const module of project.children) module.name = module.name.replace(/\/src$/, '');
  await app.generateOutputs(project);
  if (app.logger.hasErrors()) throw new Error('TypeDoc could not write the reference.');
}
