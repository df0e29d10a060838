import { parser } from '@grafana/lezer-logql';
import type { SyntaxNode } from '@lezer/common';
import type { Labels } from '../../demo/entry';
import { compileRegex, unquote } from './goSyntax';
import { jsonFields, logfmtFields, type LineParser } from './lineParsers';
import { QueryError, unsupported } from './queryError';
import { labelOf, type Row } from './row';

export interface Query {
  readonly selects: (stream: Labels) => boolean;
  /** Runs the pipeline, which may add labels to the row. */
  readonly keeps: Stage;
  /** Set for `sum(count_over_time(…))`. */
  readonly windowMs?: number;
}

type Stage = (row: Row) => boolean;
type Test = (value: string) => boolean;

/** A node of the syntax tree with its text, and without comments. */
interface Syntax {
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
function findAll(node: Syntax, name: string): Syntax[] {
  return node.children.flatMap((child) => (child.name === name ? [child] : findAll(child, name)));
}

function refuse(node: Syntax): never {
  throw unsupported(`"${node.text}"`);
}

function matcher({ children: [label, operator, literal] }: Syntax): { name: string; test: Test } {
  const wanted = unquote(literal.text);
  const regex = operator.text.endsWith('~') ? compileRegex(wanted, { whole: true }) : undefined;
  const negated = operator.text.startsWith('!');
  return { name: label.text, test: (value) => (regex ? regex.test(value) : value === wanted) !== negated };
}

function selector(node: Syntax): Query['selects'] {
  const matchers = findAll(node, 'Matcher').map(matcher);
  if (matchers.every(({ test }) => test(''))) {
    throw new QueryError(
      'parse error: a stream selector needs a matcher that an empty value fails: use ".+", not ".*"'
    );
  }
  return (stream) => matchers.every(({ name, test }) => test(labelOf(stream, name) ?? ''));
}

function lineFilter(node: Syntax): Stage {
  const operator = node.children[0].text;
  if (operator.endsWith('>') || findAll(node, 'FilterOp').length > 0) {
    refuse(node);
  }
  const tests = findAll(node, 'String').map(({ text }): Test => {
    const wanted = unquote(text);
    const regex = operator.endsWith('~') ? compileRegex(wanted, { whole: false }) : undefined;
    return (line) => (regex ? regex.test(line) : line.includes(wanted));
  });
  const negated = operator.startsWith('!');
  return ({ entry }) => tests.some((test) => test(entry.line)) !== negated;
}

function labelFilter(node: Syntax): Stage {
  if (node.name === 'Matcher') {
    const { name, test } = matcher(node);
    return (row) => test(row.label(name));
  }
  if (node.name !== 'LabelFilter') {
    refuse(node);
  }
  const [left, right] = node.children.filter(({ name }) => name !== 'And' && name !== 'Or').map(labelFilter);
  if (!right) {
    return left;
  }
  const either = node.children.some(({ name }) => name === 'Or');
  return either ? (row) => left(row) || right(row) : (row) => left(row) && right(row);
}

const LINE_PARSERS = new Map<string, LineParser>([
  ['json', jsonFields],
  ['logfmt', logfmtFields],
]);

function stages(node: Syntax, isCounted: boolean): Stage[] {
  const body = node.children[node.children.length - 1];
  if (body.name === 'LineFilters') {
    return findAll(body, 'LineFilter').map(lineFilter);
  }
  if (body.name === 'LabelFilter') {
    return [labelFilter(body)];
  }
  // The stand-in counts lines that a parser could not read as it is, so in a count there is nothing to drop.
  if (isCounted && body.text === 'drop __error__') {
    return [];
  }
  const lineParser = LINE_PARSERS.get(body.text) ?? refuse(node);
  return [
    (row) => {
      row.parse(lineParser);
      return true;
    },
  ];
}

function logQuery(node: Syntax): Query {
  const pipeline = findAll(node, 'PipelineStage').flatMap((stage) => stages(stage, node.name !== 'LogExpr'));
  return { selects: selector(findAll(node, 'Selector')[0]), keeps: (row) => pipeline.every((stage) => stage(row)) };
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function countQuery(metric: Syntax): Query {
  const [sum] = metric.children;
  const count = sum.children[1]?.children[0];
  const isCall = (node: Syntax | undefined, name: string): boolean =>
    node?.children.length === 2 && node.children[0].text === name;
  if (!isCall(sum, 'sum') || !isCall(count, 'count_over_time')) {
    refuse(metric);
  }
  const range = count.children[1];
  if (findAll(range, 'OffsetExpr').length + findAll(range, 'UnwrapExpr').length > 0) {
    refuse(range);
  }
  const [duration] = findAll(range, 'Range');
  const [, amount, unit] = /^\[\s*(\d+)(ms|s|m|h|d)\s*\]$/.exec(duration.text) ?? refuse(duration);
  return { ...logQuery(range), windowMs: Number(amount) * UNIT_MS[unit] };
}

export function compileQuery(expr: string): Query {
  const [root] = findAll(parseLogQL(expr), 'Expr')[0].children;
  return root.name === 'LogExpr' ? logQuery(root) : countQuery(root);
}
