// Machine-made mistakes: every small edit of the compiled solver that TypeScript's syntax tree offers.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export interface Mutant {
  /** From the project's root. */
  file: string;
  start: number;
  end: number;
  put: string;
}

const FOLDERS = ['dist/solver', 'dist/verification/nudging/case'];
// prettier-ignore
const SWAPS: Record<string, string[] | undefined> = {
  '+': ['-'], '-': ['+'], '*': ['/', '+'], '/': ['*'], '**': ['*'], '%': ['*'], '+=': ['-=', '='], '-=': ['+='], '*=': ['/='], '/=': ['*='],
  '<': ['<=', '>='], '<=': ['<', '>'], '>': ['>=', '<='], '>=': ['>', '<'], '===': ['!=='], '!==': ['==='], '&&': ['||'], '||': ['&&'],
  min: ['max'], max: ['min'], floor: ['ceil'], ceil: ['floor'], sin: ['cos'], cos: ['sin'], some: ['every'], every: ['some'], true: ['false'], false: ['true'],
};

function editsOf(node: ts.Node): [ts.Node, string][] {
  const text = (): string => node.getText();
  if (ts.isNumericLiteral(node))
    return [
      [
        node,
        text() === '0'
          ? '1'
          : text() === '1'
            ? '0'
            : String(Number.isInteger(Number(node.text)) ? Number(node.text) + 1 : 2 * Number(node.text)),
      ],
    ];
  if (ts.isBinaryExpression(node) && ['*', '/', '+', '-'].includes(node.operatorToken.getText()))
    return [[node, `(${node.left.getText()})`]];
  if (ts.isPrefixUnaryExpression(node) && /^[-!]/.test(text()) && !text().startsWith('--'))
    return [[node, node.operand.getText()]];
  if (ts.isConditionalExpression(node)) return ['true', 'false'].map((put) => [node.condition, put]);
  if (ts.isIfStatement(node)) return ['true', 'false'].map((put) => [node.expression, put]);
  if (ts.isExpressionStatement(node)) return [[node, ';']];
  if (ts.isCallExpression(node) && /^Math\.(?:abs|sqrt)$/.test(node.expression.getText()))
    return [[node.expression, '']];
  const isOperator = node.parent && ts.isBinaryExpression(node.parent) && node.parent.operatorToken === node;
  const isMethod = node.parent && ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  const isTruth = node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword;
  return (isOperator || isMethod || isTruth) && Object.hasOwn(SWAPS, text())
    ? (SWAPS[text()] ?? []).map((put) => [node, put])
    : [];
}

export function allMutants(root: string): Mutant[] {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  return files
    .filter((file) => file.endsWith('.js'))
    .sort()
    .flatMap((file) => {
      const found: Mutant[] = [];
      const visit = (node: ts.Node): void => {
        for (const [place, put] of editsOf(node))
          found.push({ file, start: place.getStart(), end: place.getEnd(), put });
        node.forEachChild(visit);
      };
      visit(ts.createSourceFile(file, readFileSync(join(root, file), 'utf8'), ts.ScriptTarget.Latest, true));
      return found;
    });
}

export function describeMutant(source: string, { file, start, end, put }: Mutant): string {
  const around = (text: string): string => text.replace(/\s+/g, ' ');
  const before = source.slice(Math.max(source.lastIndexOf('\n', start), start - 60), start);
  return `${file}: ${around(before)}«${around(source.slice(start, end)).slice(0, 80)} → ${around(put).slice(0, 40)}»${source.slice(end, end + 40).split('\n')[0]}`;
}
