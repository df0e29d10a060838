import { unsupported } from '../queryError';
import type { Row } from '../row';
import { compileExpression, invalid, type Scope } from './expression';
import { TemplateFault } from './functions';

type Render = (scope: Scope) => string;

/** Literal text, or the tokens between `{{` and `}}`. */
type Piece = string | string[];

const ACTION = /\{\{((?:"(?:[^"\\]|\\.)*"|`[^`]*`|[^"`])*?)\}\}/;
const TOKEN = /"(?:[^"\\]|\\.)*"|`[^`]*`|[()|,]|[^\s()|,"`]+/g;
const RANGE_OVER_LABELS = /^range (\$\w+) , (\$\w+) := \.$/;
const NO_VARIABLES = new Map<string, string>();

function piecesOf(template: string): Piece[] {
  // With one group in the pattern, every second part is an action.
  const parts = template.split(ACTION);
  return parts.map((part, index) => {
    if (index % 2 === 1) {
      return part.replace(/^-\s|\s-$/g, '').match(TOKEN) ?? [];
    }
    if (part.includes('{{')) {
      throw invalid('unclosed action');
    }
    const rest = /\s-$/.test(parts[index - 1] ?? '') ? part.trimStart() : part;
    return /^-\s/.test(parts[index + 1] ?? '') ? rest.trimEnd() : rest;
  });
}

/** Takes pieces off the list up to an `else`, an `end` or the last. `closer` is the action that stopped it. */
function block(pieces: Piece[], variables: readonly string[]): { render: Render; closer?: string[] } {
  const parts: Render[] = [];
  const render: Render = (scope) => parts.reduce((all, part) => all + part(scope), '');
  while (pieces.length > 0) {
    const [piece] = pieces.splice(0, 1);
    if (typeof piece === 'string') {
      parts.push(() => piece);
    } else if (piece[0] === 'else' || piece[0] === 'end') {
      return { render, closer: piece };
    } else {
      const compile = piece[0] === 'if' ? conditional : piece[0] === 'range' ? range : printed;
      parts.push(compile(piece, variables, pieces));
    }
  }
  return { render };
}

function untilEnd(pieces: Piece[], variables: readonly string[]): Render {
  const { render, closer } = block(pieces, variables);
  if (closer?.[0] !== 'end') {
    throw closer ? unsupported('this else in a template') : invalid('unexpected EOF');
  }
  return render;
}

function printed(action: string[], variables: readonly string[]): Render {
  const expression = compileExpression(action, variables);
  return (scope) => {
    const value = expression(scope);
    if (value instanceof Date) {
      throw unsupported('a time as text in a template');
    }
    return String(value);
  };
}

function conditional(action: string[], variables: readonly string[], pieces: Piece[]): Render {
  const condition = compileExpression(action.slice(1), variables);
  const { render, closer } = block(pieces, variables);
  if (!closer) {
    throw invalid('unexpected EOF');
  }
  let otherwise: Render = () => '';
  if (closer[0] === 'else') {
    otherwise = closer[1] === 'if' ? conditional(closer.slice(1), variables, pieces) : untilEnd(pieces, variables);
  }
  return (scope) => (condition(scope) ? render(scope) : otherwise(scope));
}

/** Go visits a map in the order of its keys. */
function range(action: string[], variables: readonly string[], pieces: Piece[]): Render {
  const [, name, value] = RANGE_OVER_LABELS.exec(action.join(' ')) ?? [];
  if (!name || variables.length > 0) {
    throw unsupported(`"${action.join(' ')}" in a template`);
  }
  const body = untilEnd(pieces, [name, value]);
  return ({ row }) =>
    Object.entries(row.labels())
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, text]) => body({ row, variables: new Map<string, string>().set(name, key).set(value, text) }))
      .join('');
}

/** A Go template over a row's labels. Where it cannot be applied, it marks the row with an error and has no result. */
export function compileTemplate(template: string): (row: Row) => string | undefined {
  const { render, closer } = block(piecesOf(template), []);
  if (closer) {
    throw invalid(`unexpected {{${closer[0]}}}`);
  }
  return (row) => {
    try {
      return render({ row, variables: NO_VARIABLES });
    } catch (error) {
      if (!(error instanceof TemplateFault)) {
        throw error;
      }
      row.fail('TemplateFormatErr', error.message);
      return undefined;
    }
  };
}
