import type { Page } from '@playwright/test';
import { batchJob } from '../../demo';
import { expect, test } from './support';
import { details, row, select, showTab, summary, T0 } from './support/panel';

/** Large enough for linking to pause at every refresh. Work that is done at once hides a leak. */
const JOB = batchJob({ start: T0, items: 1200, pace: 100, failures: [7] });
const REFRESHES = 16;

/** How many forests are still alive after a collection. */
async function forestsIn(page: Page) {
  const session = await page.context().newCDPSession(page);
  const { result: prototype } = await session.send('Runtime.evaluate', { expression: 'Object.prototype' });
  const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: prototype.objectId });
  const isForest = (object) => ['roots', 'runs', 'lines', 'notices'].every((key) => Object.hasOwn(object, key));
  const { result } = await session.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: `function () { return this.filter(${isForest}).length; }`,
  });
  await session.detach();
  return result.value;
}

for (const view of ['Waterfall', 'Analysis', 'Lines']) {
  test(`a live job's refreshes leave no trail of old forests, in the ${view} view`, async ({ open, page }) => {
    const { panel, refresh, setTime } = await open({ lines: JOB, now: T0 + 20_000 });
    await select(row(panel, 'CustomerEnrichment'));
    await expect(details(panel)).toBeVisible();
    await showTab(panel, view);
    // With a fast timer, no picture is ready within the render that asks for it. Neither is one of a large job.
    await page.evaluate(() => {
      const now = performance.now.bind(performance);
      performance.now = () => 100 * now();
    });
    for (let n = 1; n <= REFRESHES; n++) {
      await expect(panel.getByTestId('sovdev-waterfall')).toHaveAttribute('aria-busy', 'false');
      const before = await summary(panel).textContent();
      await setTime(T0 + 50_000 + n * 4000);
      await refresh();
      await expect(summary(panel)).not.toHaveText(before);
    }
    const alive = await forestsIn(page);
    expect(alive).toBeGreaterThan(0);
    // React keeps the render before, and a callback that has not changed keeps the render that made it.
    expect(alive).toBeLessThan(REFRESHES / 2);
  });
}
