import { join } from 'node:path';
import ts from 'typescript';
import { entrySources } from './manifests.mjs';

const OPTIONS_NAME = /^(options|window|more)$/;
const OPTIONS_TYPE = /Options?\b/;

const isHidden = (node) => ts.getJSDocTags(node).some(({ tagName }) => ['hidden', 'internal'].includes(tagName.text));

function takesOptions({ parameters = [] }) {
  return parameters.some(
    ({ name, type }) =>
      OPTIONS_NAME.test(name.getText()) ||
      (type && !ts.isFunctionTypeNode(type) && OPTIONS_TYPE.test(type.getText())) ||
      (ts.isObjectBindingPattern(name) && type && ts.isTypeLiteralNode(type)),
  );
}

/** The exported functions, and the methods of exported classes and interfaces, that take options: `name` or `Owner.name`. */
export function optionTakers(root) {
  const entries = entrySources(root).filter(([specifier]) => !specifier.endsWith('/internal'));
  const paths = Object.fromEntries(entrySources(root).map(([specifier, file]) => [specifier, [join(root, file)]]));
  const files = entries.map(([, file]) => join(root, file));
  const program = ts.createProgram(files, { paths, module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const names = new Set();
  for (const file of files) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      for (const declaration of symbol.declarations ?? []) {
        if (ts.isFunctionDeclaration(declaration) && takesOptions(declaration)) names.add(symbol.name);
        for (const member of ts.isEnumDeclaration(declaration) ? [] : (declaration.members ?? [])) {
          const isMethod = ts.isMethodDeclaration(member) || ts.isMethodSignature(member);
          const isPublic = isMethod && ts.isIdentifier(member.name) && !isHidden(member);
          if (isPublic && takesOptions(member)) names.add(`${symbol.name}.${member.name.text}`);
        }
      }
    }
  }
  return [...names].sort();
}
