import fc from 'fast-check';
import { parseLogfmt } from './logfmt';

const RUNS = { seed: 12, numRuns: 300 };
const junk = fc.string({ unit: fc.constantFrom(...'a=="\'\\ ,;:()[]{}\n', '__proto__=') });

test.each([
  ["Key(dag_id='a b', try=1)", { dag_id: 'a b', try: '1' }],
  ['[trace_id=a span_id=b] done', { trace_id: 'a', span_id: 'b' }],
  ['{traceId=a,spanId=b}', { traceId: 'a', spanId: 'b' }],
  ['[a=1][b=2]', { a: '1', b: '2' }],
  ['class=A::B: start', { class: 'A::B' }],
  ['addr=:: f=g(1) dn=cn=a,dc=b', { addr: '::', f: 'g(1)', dn: 'cn=a,dc=b' }],
  ['"msg"="a b" "n"=1', { msg: 'a b', n: '1' }],
  ['id=1 sent id=2', { id: '1' }],
  ['a="cut off', { a: 'cut off' }],
  ['no pairs', undefined],
])('%s', (text, pairs) => expect(parseLogfmt(text)).toEqual(pairs));

test('no text makes it throw', () =>
  fc.assert(
    fc.property(junk, (text) => void parseLogfmt(text)),
    RUNS
  ));

test('quoted values come back as they were', () =>
  fc.assert(
    fc.property(fc.array(junk, { minLength: 1 }), (values) => {
      const text = values.map((value, i) => `k${i}=${JSON.stringify(value)}`).join(' ');
      expect(Object.values(parseLogfmt(text) ?? {})).toEqual(values);
    }),
    RUNS
  ));

test('it never goes back, whatever is repeated', () => {
  const { exec } = RegExp.prototype;
  fc.assert(
    fc.property(junk, (unit) => {
      const text = `${unit.repeat(50)}=`;
      let work = 0;
      const spy = jest.spyOn(RegExp.prototype, 'exec').mockImplementation(function (this: RegExp, input: string) {
        const found = exec.call(this, input);
        work += this.sticky ? 1 + (found?.[0].length ?? 0) : 0;
        return found;
      });
      try {
        parseLogfmt(text);
      } finally {
        spy.mockRestore();
      }
      expect(work).toBeLessThanOrEqual(3 * text.length);
    }),
    { ...RUNS, numRuns: 100 }
  );
});
