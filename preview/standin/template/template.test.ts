import { Row } from '../row';
import { compileTemplate } from './compileTemplate';

const newRow = () => new Row({ ms: 1234, line: 'the line', stream: { app: 'shop' }, metadata: { b: 'Two', a: ' 1 ' } });

test.each([
  ['{{.app}}/{{ .absent }}/{{ __line__ }}', 'shop//the line'],
  ['a  {{- .app -}}  b {{ "}}" }}', 'ashopb }}'],
  ['{{ or .absent .b .app }}|{{ and .app .b }}|{{ and .absent .b }}|{{ not .absent }}', 'Two|Two||true'],
  ['{{ or .absent __line__ }}', 'the line'],
  ['{{ or .absent .b | lower }}{{ .a | trim }}', 'two1'],
  ['{{ eq .b "One" "Two" }} {{ ne .b "Two" }} {{ .app | hasPrefix "sh" }}', 'true false true'],
  ['{{ if .absent }}1{{ else if eq (lower .b) "two" }}2{{ if .app }}!{{ end }}{{ else }}3{{ end }}.', '2!.'],
  ['{{ if .absent }}1{{ else }}2{{ end }}{{ if .absent }}3{{ end }}', '2'],
  ['{{ range $k, $v := . }}{{ $k }}={{ $v }};{{ end }}', 'a= 1 ;app=shop;b=Two;'],
  ['{{ unixEpochMillis __timestamp__ }} {{ __timestamp__ | unixEpochMillis }}', '1234 1234'],
  ['{{ regexReplaceAll "(h)(o)" .app "$2 ${1}x$1x$$" }}', 'so hx$p'],
  ['{{ regexReplaceAll "o*" .app "-" }}', '-s-h-p-'],
])('%s', (template, text) => {
  expect(compileTemplate(template)(newRow())).toBe(text);
});

test.each(['{{ lower (not .a) }}', '{{ eq .a (not .a) }}', '{{ unixEpochMillis .a }}', '{{ lower }}'])(
  '%s marks the line with an error',
  (template) => {
    const row = newRow();
    expect(compileTemplate(template)(row)).toBeUndefined();
    expect(row.error).toBe('TemplateFormatErr');
  }
);

test.each([
  ['{{ .a', 'unclosed action'],
  ['{{ if .a }}', 'unexpected EOF'],
  ['{{ end }}', 'unexpected {{end}}'],
  ['{{ }}', 'missing value'],
  ['{{ or (.a }}', 'unclosed left paren'],
  ['{{ .a) }}', 'unexpected right paren'],
  ['{{ $x }}', 'undefined variable'],
  ['{{ upper .a }}', 'does not evaluate upper in a template'],
  ['{{ eq .a 1 }}', 'does not evaluate 1 in a template'],
  ['{{ with .a }}{{ end }}', 'does not evaluate with'],
  ['{{ range .a }}{{ end }}', 'does not evaluate "range .a"'],
  ['{{ range $k, $v := . }}{{ .a }}{{ end }}', 'does not evaluate .a inside'],
])('refuses %s', (template, message) => {
  expect(() => compileTemplate(template)).toThrow(message);
});
