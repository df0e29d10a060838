import { labelFilter, lineFilter, matcher } from './filters';
import { unquote } from './goSyntax';
import { jsonFields, jsonPaths, type LineParser, logfmtFields, regexpFields } from './lineParsers';
import { QueryError } from './queryError';
import { ERROR_LABEL, type Row, type Stage } from './row';
import { findAll, refuse, type Syntax } from './syntax';
import { compileTemplate } from './template/compileTemplate';

/** Whether a parser has to extract a field. */
export type IsNeeded = (name: string) => boolean;

const changing =
  (change: (row: Row) => void): Stage =>
  (row) => {
    change(row);
    return true;
  };

function parserOf(node: Syntax): LineParser | undefined {
  if (node.name === 'JsonExpressionParser') {
    const fields = findAll(node, 'LabelExtractionExpression');
    return jsonPaths(fields.map(({ children: [name, , path] }) => [name.text, path ? unquote(path.text) : name.text]));
  }
  if (node.children[0]?.name === 'Regexp') {
    return regexpFields(unquote(node.children[1].text));
  }
  return node.text === 'json' ? jsonFields : node.text === 'logfmt' ? logfmtFields : undefined;
}

function lineFormat(node: Syntax): Stage {
  const template = compileTemplate(unquote(node.children[1].text));
  return changing((row) => (row.line = template(row) ?? row.line));
}

/** `a=b` renames. The templates of one stage do not see each other's results. */
function labelFormat(node: Syntax): Stage {
  const formats = findAll(node, 'LabelFormatMatcher').map(({ children: [name, , source] }) => ({
    name: name.text,
    renamed: source.name === 'Identifier' ? source.text : undefined,
    valueOf:
      source.name === 'Identifier'
        ? (row: Row) => row.label(source.text) || undefined
        : compileTemplate(unquote(source.text)),
  }));
  const names = formats.map(({ name }) => name);
  const barred = names.find((name, index) => name === ERROR_LABEL || names.indexOf(name) < index);
  if (barred) {
    throw new QueryError(`parse error: label_format cannot set ${barred}${barred === ERROR_LABEL ? '' : ' twice'}`);
  }
  return changing((row) => {
    const values = formats.map(({ valueOf }) => valueOf(row));
    formats.forEach(({ name, renamed }, index) => {
      if (values[index] !== undefined) {
        if (renamed) {
          row.set(renamed, undefined);
        }
        row.set(name, values[index]);
      }
    });
  });
}

function drop(node: Syntax): Stage {
  const labels = findAll(node, 'DropLabel').map(({ children: [label] }) =>
    label.name === 'Matcher' ? matcher(label) : { name: label.text, test: () => true }
  );
  return changing((row) => {
    for (const { name, test } of labels) {
      const value = name === ERROR_LABEL ? row.error : row.label(name);
      if (value !== undefined && test(value)) {
        row.set(name, undefined);
      }
    }
  });
}

export function compileStage(node: Syntax, isNeeded?: IsNeeded): Stage {
  const body = node.children[node.children.length - 1];
  switch (body.name) {
    case 'LineFilters': {
      const filters = findAll(body, 'LineFilter').map(lineFilter);
      return (row) => filters.every((filter) => filter(row));
    }
    case 'LabelFilter':
      return labelFilter(body);
    case 'LineFormatExpr':
      return lineFormat(body);
    case 'LabelFormatExpr':
      return labelFormat(body);
    case 'DropLabelsExpr':
      return drop(body);
    default: {
      const parser = parserOf(body) ?? refuse(node);
      const sparing: LineParser = isNeeded
        ? (line, found) => parser(line, (name, value) => isNeeded(name) && found(name, value))
        : parser;
      return changing((row) => row.parse(sparing));
    }
  }
}
