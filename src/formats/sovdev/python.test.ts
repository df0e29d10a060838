import { draw, fixtureForest, fixtureLines, forestOf, line, picture } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildForest } from '../../spans/buildForest';
import { errorTextOfSpan } from '../../spans/text/describe';
import { exceptionOf } from '../record/exceptions';

const recorded = (file) => fixtureForest(`sovdev/python-${file}`);
const sovdevIds = (forest) => forest.lines.filter(({ format }) => format === 'sovdev').map(({ eventId }) => eventId);

test.each(['dev.log', 'otlp-logs.json', 'frames.json'])('nested payloads in %s give the same outcomes', (file) => {
  expect(draw(recorded(`nested-spans/${file}`)).replace(/ <.*>/g, '')).toBe(picture`
    Medlemssynk [member-sync] completed, 4 items, 1 failed, 1 skipped
      Bjørn-01 (1/4)
        check_address → SYS1001
        save_member → SYS1000
      Åse-02 (2/4) ⊘ skipped: ingen adresse
        check_address → SYS1001 ⊘ skipped: ingen adresse
      Олена-03 (3/4) ✕ Avvist: Medlemmet er låst
        check_address → SYS1001
        save_member → SYS1000 ✕ Avvist: Medlemmet er låst
      李-04 (4/4)
        check_address → SYS1001
        save_member → SYS1000`);
});

test('the console has the lines of the file, between a banner and a traceback', () => {
  expect(sovdevIds(recorded('uncaught/console.log'))).toEqual(sovdevIds(recorded('uncaught/dev.log')));
});

test.each(['console.log', 'otlp-logs.json'])('NaN and Infinity in %s are read as responses', (file) => {
  const responses = recorded(`killed/${file}`).lines.filter(({ message }) => message === 'Paid');
  expect(responses.map(({ event }) => event.means)).toEqual(Array(file === 'console.log' ? 2 : 4).fill('fine'));
});

test.each(['uncaught/dev.log', 'uncaught/frames.json', 'old-sdk/frames.json'])('the job in %s has failed', (file) => {
  expect(draw(recorded(file))).toContain('InvoiceExport [invoice-export] failed, 3 of 5 items seen');
});

describe("an exception's type", () => {
  test.each(['dev.log', 'frames.json'])('is read from the end of a traceback in %s, unless that is cut', (file) => {
    const exceptions = recorded(`threads/${file}`).lines.flatMap((each) => exceptionOf(each) ?? []);
    expect(new Set(exceptions.map(({ type, message }) => `${type}: ${message}`))).toEqual(
      new Set(['ConnectionResetError: [Errno 104] Connection reset by peer', "Error: 'SKU-104'"])
    );
  });

  test.each([
    ['has no message', '', 'TimeoutError\n', 'TimeoutError'],
    ['has a message of two lines', 'bad\nrow', 'csv.Error: bad\nrow\n', 'csv.Error'],
    ['is cut after its cause', 'no price', "KeyError: 'price'\n", 'Error'],
    ['is cut in a word', '', 'Timeo', 'Error'],
    ['has a name that the logger took for a token', 'refused', '[REDACTED-JWT]: refused\n', 'Error'],
  ])('where it %s', (_, exception_message, end, type) => {
    const exception_stacktrace = `Traceback (most recent call last):\n  File "job.py", line 1, in run\n${end}`;
    const failure = line(0, 'run', 'Failed', { exception_type: 'Error', exception_message, exception_stacktrace });
    expect(exceptionOf(forestOf([failure]).lines[0]).type).toBe(type);
  });

  test("is a span's error where there is no message", () => {
    const failed = recorded('asyncio/otlp-traces.json').spans.filter(({ outcome }) => outcome === 'error');
    expect(failed.map(errorTextOfSpan)).toEqual(['TimeoutError']);
  });
});

// Each of the logger's outputs reads the clock anew, so the copies of a line differ in time.
test('a line that is in both dev.log and error.log counts once', () => {
  const lines = ['dev.log', 'error.log'].flatMap((file) => fixtureLines(`sovdev/python-threads/${file}`));
  expect(draw(finish(buildForest(lines)))).toBe(draw(recorded('threads/dev.log')));
});

// Loki keeps no label for these, so the response looks like a second request in the call's span.
test.each(['D-3', 'D-4', 'D-7'])('the empty response for %s ends its call', (item) => {
  const forest = recorded('asyncio/frames.json');
  expect(draw(forest)).not.toMatch(new RegExp(`${item} .*no response`));
});
