import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import ts from 'typescript';
import { membersOf } from '../manifests.mjs';

const compilerOptions = {
  module: 'NodeNext',
  lib: ['ESNext'],
  types: ['node'],
  typeRoots: [fileURLToPath(new URL('../../../node_modules/@types', import.meta.url))],
  skipLibCheck: true,
};

const declarationsOf = (folder) => join(folder, 'dist/index.d.ts');

/** Copies a package's declarations, with `@hidden` as `@internal`, which is the tag that API Extractor leaves out. */
function copyDeclarations(from, to) {
  mkdirSync(join(to, 'dist'), { recursive: true });
  cpSync(join(from, 'package.json'), join(to, 'package.json'));
  symlinkSync(join(from, 'node_modules'), join(to, 'node_modules'), 'junction');
  const names = readdirSync(join(from, 'dist')).filter((name) => name.endsWith('.d.ts'));
  return names.sort().map((name) => {
    writeFileSync(
      join(to, 'dist', name),
      readFileSync(join(from, 'dist', name), 'utf8').replaceAll('@hidden', '@internal'),
    );
    return join(to, 'dist', name);
  });
}

function configFor(folder) {
  const off = { default: { logLevel: 'none' } };

  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarationsOf(folder),
      compiler: { overrideTsconfig: { compilerOptions, files: [declarationsOf(folder)] } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFolder: folder,
        reportTempFolder: folder,
        reportVariants: ['public'],
        // A type that is not exported still shapes those that are.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: off, extractorMessageReporting: off, tsdocMessageReporting: off },
    },
  });
}

/** API Extractor leaves out `declare module` blocks, which change the types of other packages. */
function augmentationsOf(file) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  return source.statements
    .filter((node) => ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === 'global'))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source));
}

/** Signatures alone, so that adding a doc comment does not count as a change of the API. */
function signaturesIn(report) {
  return report
    .slice(report.indexOf('```ts') + '```ts'.length, report.lastIndexOf('```'))
    .replace(/^ *\/\/ (@public ?)?(\(undocumented\)|\(No @packageDocumentation.*)?\n/gm, '')
    .trim();
}

/** The path and the text of each built package's report. */
export function apiReports(root) {
  const scratch = mkdtempSync(join(tmpdir(), 'athanor-api-'));
  try {
    // In one program for all, a package's augmentations would merge into the others' reports.
    return membersOf(root, 'packages').map(({ name, folder, manifest }) => {
      const copy = join(scratch, name);
      const files = copyDeclarations(join(root, folder), copy);
      const config = configFor(copy);
      Extractor.invoke(config, {
        localBuild: true,
        messageCallback: (message) => (message.handled = true),
      });
      const report = readFileSync(join(copy, config.reportConfigs[0].fileName), 'utf8');
      const code = [signaturesIn(report), ...files.flatMap(augmentationsOf)].join('\n\n');
      const heading = `# The public API of ${manifest.name}\n\nWritten by \`npm run api\`, and compared by \`npm test\`.`;
      return { path: `${folder}/api.md`, text: `${heading}\n\n\`\`\`ts\n${code}\n\`\`\`\n` };
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The reports that are missing, or differ from the built packages. */
export function outdatedReports(root) {
  const saved = (path) => existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  return apiReports(root).filter(({ path, text }) => saved(join(root, path)) !== text);
}
