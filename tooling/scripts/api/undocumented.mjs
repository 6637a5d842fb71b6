import { join, relative } from 'node:path';
import ts from 'typescript';
import { entrySources } from '../manifests.mjs';

/** One line for each name that a package exports without a doc comment. It reads the source, so it needs no build. */
export function findUndocumented(root) {
  const entryPoints = entrySources(root).map(([specifier, source]) => [specifier, [join(root, source)]]);
  const program = ts.createProgram(
    entryPoints.flatMap(([specifier, files]) => (specifier.endsWith('/internal') ? [] : files)),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [], paths: Object.fromEntries(entryPoints) },
  );
  const checker = program.getTypeChecker();
  const exported = program
    .getRootFileNames()
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));

  // The checker's own documentation would count a comment that a class only inherits.
  const hasComment = (declaration) => ts.getJSDocCommentsAndTags(declaration).some((doc) => doc.comment);
  return [...new Set(exported)]
    .filter(({ declarations }) => !declarations?.some(hasComment))
    .map(({ name, declarations: [declaration] = [] }) => {
      if (!declaration) return 'An entry point exports a name that nothing declares.';
      const file = declaration.getSourceFile();
      const line = file.getLineAndCharacterOfPosition(declaration.getStart()).line + 1;
      return `${relative(root, file.fileName)}:${line} ${name} is exported without a doc comment.`;
    })
    .sort();
}
