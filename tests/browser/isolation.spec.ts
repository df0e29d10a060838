import { companyLookup } from '../../demo';
import { expect, test } from './support';
import { rows, T0 } from './support/panel';

// Both rounds run in one worker, so the second gets the tab as the first left it.
test.describe.configure({ mode: 'default' });

for (const round of [1, 2]) {
  test(`a test finds nothing of the one before, round ${round}`, async ({ open, page, context }) => {
    const { panel, setTime } = await open({ lines: companyLookup(T0) });
    await expect(rows(panel).first()).toBeVisible();
    expect(context.pages()).toHaveLength(1);
    const state = await page.evaluate(async () => ({
      left: [localStorage.left, sessionStorage.left, document.cookie, globalThis.left].filter(Boolean),
      hasOldClock: new Date().getFullYear() === 2001,
      width: innerWidth,
      mayReadClipboard: (await navigator.permissions.query({ name: 'clipboard-read' })).state === 'granted',
      // A history stops growing at 50 entries, and then no test could see one added.
      hasLongHistory: history.length > 10,
    }));
    expect(state).toEqual({
      left: [],
      hasOldClock: false,
      width: 1400,
      mayReadClipboard: false,
      hasLongHistory: false,
    });

    await page.evaluate(() => {
      localStorage.left = sessionStorage.left = document.cookie = 'left';
      Array.from({ length: 20 }, () => history.pushState(null, ''));
    });
    await page.addInitScript('globalThis.left = true');
    await page.route('**/api/boot', (route) => route.abort());
    await setTime(Date.UTC(2001, 5));
    await page.setViewportSize({ width: 500, height: 500 });
    await context.grantPermissions(['clipboard-read']);
    await context.newPage();
  });
}
