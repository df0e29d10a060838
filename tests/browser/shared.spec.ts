import { batchJob } from '../../demo';
import { expect, test } from './support';
import { notices, summary, T0 } from './support/panel';

const LINES = [
  ...batchJob({ start: T0, items: 20, pace: 1000, failures: [3, 7, 9], service: 'earlier', seed: 2 }),
  ...batchJob({ start: T0 + 60_000, items: 40, pace: 1000 }),
];

test.describe('an externally shared dashboard', () => {
  test.beforeEach(({ page }) =>
    page.addInitScript(() => {
      let boot;
      Object.defineProperty(window, 'grafanaBootData', {
        get: () => boot,
        set: (data) => (boot = { ...data, settings: { ...data.settings, publicDashboardAccessToken: 'shared' } }),
      });
    })
  );

  test('whose query has no line limit says that it got only 100 lines, and how to get more', async ({ open }) => {
    const { panel } = await open({ lines: LINES });
    await expect(notices(panel)).toContainText(/limit of 100 lines.*missing for the oldest \d+%.*set Line limit/);
    await expect(summary(panel)).toContainText('in what is loaded');
  });

  test('whose query has one gets that many', async ({ open }) => {
    const targets = [{ refId: 'A', expr: '{service_name=~".+"}', maxLines: 5000 }];
    const { panel } = await open({ lines: LINES, panel: { targets } });
    await expect(summary(panel)).toContainText(`3 errors · ${LINES.length} lines`);
    await expect(notices(panel)).toBeHidden();
  });
});
