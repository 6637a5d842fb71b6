import ts from 'typescript';

function namesModule(literal) {
  const { parent } = literal;
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isModuleDeclaration(parent)) return true;
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent) && parent.parent.argument === parent;
  if (!ts.isCallExpression(parent)) return false;
  return parent.expression.kind === ts.SyntaxKind.ImportKeyword || parent.expression.text === 'require';
}

/** Passes the specifier of each import, `require`, re-export and `declare module` through `replace`, and nothing else. */
export function rewriteSpecifiers(fileName, text, replace) {
  let result = '';
  let copied = 0;
  const visit = (node) => {
    if (ts.isStringLiteralLike(node) && namesModule(node)) {
      result += text.slice(copied, node.getStart() + 1) + replace(node.text);
      copied = node.end - 1;
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true));
  return result + text.slice(copied);
}
