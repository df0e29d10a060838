import type { Labels } from '../../demo/entry';
import { compileRegex, unquote, withoutEmptyBranches } from './goSyntax';
import { QueryError } from './queryError';
import { labelOf, type Stage } from './row';
import { findAll, refuse, type Syntax } from './syntax';

type Test = (value: string) => boolean;

/** In a selector, `.` matches a line break too. In a filter it does not. */
const asInSelector = (pattern: string): string => `(?s)${pattern}`;

export function matcher(
  { children: [label, operator, literal] }: Syntax,
  rewrite = asInSelector
): { name: string; test: Test } {
  const wanted = unquote(literal.text);
  const regex = operator.text.endsWith('~') ? compileRegex(rewrite(wanted), { whole: true }) : undefined;
  const negated = operator.text.startsWith('!');
  return { name: label.text, test: (value) => (regex ? regex.test(value) : value === wanted) !== negated };
}

export function selector(node: Syntax): (stream: Labels) => boolean {
  const matchers = findAll(node, 'Matcher').map((each) => matcher(each));
  if (matchers.every(({ test }) => test(''))) {
    throw new QueryError(
      'parse error: a stream selector needs a matcher that an empty value fails: use ".+", not ".*"'
    );
  }
  return (stream) => matchers.every(({ name, test }) => test(labelOf(stream, name) ?? ''));
}

export function lineFilter(node: Syntax): Stage {
  const operator = node.children[0].text;
  if (operator.endsWith('>') || findAll(node, 'FilterOp').length > 0) {
    refuse(node);
  }
  const tests = findAll(node, 'String').map(({ text }): Test => {
    const wanted = unquote(text);
    const regex = operator.endsWith('~') ? compileRegex(withoutEmptyBranches(wanted), { whole: false }) : undefined;
    return (line) => (regex ? regex.test(line) : line.includes(wanted));
  });
  const negated = operator.startsWith('!');
  return ({ line }) => tests.some((test) => test(line)) !== negated;
}

export function labelFilter(node: Syntax): Stage {
  if (node.name === 'Matcher') {
    const { name, test } = matcher(node, withoutEmptyBranches);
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
