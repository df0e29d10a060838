import { parser } from '@grafana/lezer-logql';
import type { SyntaxNode } from '@lezer/common';
import { QueryError, unsupported } from './queryError';

/** A node of the syntax tree with its text, and without comments. */
export interface Syntax {
  readonly name: string;
  readonly text: string;
  readonly children: Syntax[];
}

function toSyntax(node: SyntaxNode, expr: string): Syntax {
  const children: Syntax[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== 'LineComment') {
      children.push(toSyntax(child, expr));
    }
  }
  return { name: node.name, text: expr.slice(node.from, node.to), children };
}

/** Throws if the text is not LogQL. Says nothing of whether the stand-in can evaluate it. */
export function parseLogQL(expr: string): Syntax {
  const tree = parser.parse(expr);
  tree.iterate({
    enter({ type, from }) {
      if (type.isError) {
        const lines = expr.slice(0, from).split('\n');
        const found = from < expr.length ? JSON.stringify(expr.slice(from, from + 20)) : 'end of query';
        const column = lines[lines.length - 1].length + 1;
        throw new QueryError(`parse error at line ${lines.length}, col ${column}: unexpected ${found}`);
      }
    },
  });
  return toSyntax(tree.topNode, expr);
}

/** The outermost nodes of a name, in the order of the text. */
export function findAll(node: Syntax, name: string): Syntax[] {
  return node.children.flatMap((child) => (child.name === name ? [child] : findAll(child, name)));
}

export function refuse(node: Syntax): never {
  throw unsupported(`"${node.text}"`);
}

export function childNamed(node: Syntax, name: string): Syntax | undefined {
  return node.children.find((child) => child.name === name);
}
