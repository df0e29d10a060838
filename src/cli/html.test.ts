import { MAX_PAGE_LINES } from './pageLimits';
import { requireFitForPage } from './html';

const lines = (count: number, text: string) => Array(count).fill({ text, labels: {} });

test('a log that is too large for a page is refused, with what to do', () => {
  expect(() => requireFitForPage(lines(MAX_PAGE_LINES, 'a'))).not.toThrow();
  expect(() => requireFitForPage(lines(MAX_PAGE_LINES + 1, 'a'))).toThrow(/200,001 lines.*--format report/);
  expect(() => requireFitForPage(lines(101, 'a'.repeat(1e6)))).toThrow(/100 MB.*--format report/);
});
