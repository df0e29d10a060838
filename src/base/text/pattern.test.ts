import fc from 'fast-check';
import { matchPattern, parsePattern, patternFault } from './pattern';

const RUNS = { seed: 12, numRuns: 300 };
const textOf = (units: string[], minLength = 0) => fc.string({ unit: fc.constantFrom(...units), minLength });
const match = (source: string, text: string) => matchPattern(parsePattern(source), text);

test.each([
  ['<a> <b>', 'x   y z', { a: 'x', b: 'y z' }],
  ['<a> is lost: <b>', 'x is lost:', { a: 'x', b: '' }],
  ['[<a>] <_>: <b>.', '[x] y: z. More', { a: 'x', b: 'z' }],
  ['<a>: <b>', 'no colon', undefined],
  ['go <a>', 'to go x', undefined],
])('%s on %j', (source, text, wanted) => {
  const captures = match(source, text);
  expect(captures && Object.fromEntries(captures)).toEqual(wanted);
});

test('no pattern and no text make it throw', () => {
  const junk = textOf(['<', '>', '<_>', '<a>', ' ', '\\', '(', '*', '\n', 'a', '\ud800']);
  fc.assert(
    fc.property(junk, junk, (source, text) => {
      patternFault(source);
      match(source, text);
    }),
    RUNS
  );
});

test('the captures and literals put together give the text', () => {
  const part = fc.tuple(textOf(['a', 'b', ':', '|']), textOf([':', '|', 'a'], 1));
  fc.assert(
    fc.property(textOf(['[', 'a']), fc.array(part), textOf(['a', ':']), (lead, parts, rest) => {
      const source = `${lead}${parts.map(([, literal], i) => `<c${i}>${literal}`).join('')}<rest>`;
      const text = lead + parts.flat().join('') + rest;
      const captures = match(source, text) ?? [];
      expect(lead + captures.map(([, value], i) => value + (parts[i]?.[1] ?? '')).join('')).toBe(text);
    }),
    RUNS
  );
});

test('it passes over each character once, however nearly the text fits', () => {
  fc.assert(
    fc.property(fc.array(textOf(['a', ' ', ':'], 1)), textOf(['a', ' ', ':'], 1), (literals, unit) => {
      const pattern = parsePattern(`${literals.map((literal) => `<_>${literal}`).join('')}<_>!`);
      const text = unit.repeat(200);
      let passed = 0;
      const watched = Object.assign(Object(text), {
        indexOf(literal: string, from: number): number {
          const at = text.indexOf(literal, from);
          passed += (at < 0 ? text.length : at) - from;
          return at;
        },
      });
      expect(matchPattern(pattern, watched)).toBeUndefined();
      expect(passed).toBeLessThanOrEqual(text.length);
    }),
    RUNS
  );
});
