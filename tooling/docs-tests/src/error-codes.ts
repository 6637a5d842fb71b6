import ts from 'typescript';

const CODE = /^[A-Z][A-Z0-9_]+$/;

/** Whether a literal is used as a code of ours, and is not an SQL word or a driver's code that is only compared. */
function standsAsCode(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent) || ts.isParenthesizedExpression(parent)) return standsAsCode(parent);
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken && standsAsCode(parent);
  if (ts.isNewExpression(parent) || ts.isCallExpression(parent))
    return /(Error|^super|^refuse)$/.test(parent.expression.getText());
  return (parent as ts.NamedDeclaration).name?.getText() === 'code';
}

/** The codes of the errors and warnings that a source file makes. */
export function errorCodesIn(source: string): string[] {
  const codes: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) && CODE.test(node.text) && standsAsCode(node)) codes.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true));
  return codes;
}
