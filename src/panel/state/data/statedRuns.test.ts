import { batchJob, memoryStore } from '../../../../demo';
import { dashboard } from '../../../../tests/support/dashboard';
import { firing, KILN_MAPPING } from '../../../../tests/support/kiln';
import { T0 } from '../../../../tests/support/logs';
import { runProgress } from '../../../insights/progress';
import { loadWholeRun } from './runLoading';

jest.mock('@grafana/data', () => jest.requireActual('../../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../../tests/support/grafana').runtime);

const MINUTE = 60_000;
const told = (panel) =>
  panel.forest().runs.map((job) => {
    const { state, failed, beginning } = runProgress(job, panel.snapshot().clock);
    return `${job.name} ${state} ${failed} ${beginning}`;
  });
const until = (panel, from, to) => panel.refresh(T0 + from * MINUTE, (panel.standIn.now = T0 + to * MINUTE));

const WORDS_MAPPING = {
  runIdField: 'batch',
  jobNameField: 'kiln',
  itemField: 'pot',
  outcomeField: 'state',
  errorField: 'why',
};
/** The same story as fields, with a word for each outcome. */
function asFields({ line, ...entry }) {
  const [, batch] = /firing=(\S+)/.exec(line);
  const state = /lighting|loading/.test(line) ? 'started' : /cracked/.test(line) ? 'failed' : 'done';
  return { entry, fields: { batch, kiln: /lighting (\S+)/.exec(line)?.[1], pot: /pot-\d+/.exec(line)?.[0], state } };
}
const FORMS = {
  text: [KILN_MAPPING, (line) => line],
  JSON: [WORDS_MAPPING, (line) => ({ ...asFields(line).entry, line: JSON.stringify(asFields(line).fields) })],
  labels: [
    WORDS_MAPPING,
    (line) => ({ ...asFields(line).entry, line: 'event', metadata: JSON.parse(JSON.stringify(asFields(line).fields)) }),
  ],
};

describe.each(Object.keys(FORMS))('a job that a mapping describes, as %s', (form) => {
  const [mapping, write] = FORMS[form];

  test('is outlined past the budget with its failures and its stall, and loads when it is opened', async () => {
    const lines = [
      ...firing('f-101', 'North', 0, 200, { cracks: [7, 150] }),
      ...firing('f-102', 'South', 4 * MINUTE, 200, { stopAt: 120 }),
      ...firing('f-103', 'East', 10 * MINUTE, 200),
    ];
    const panel = dashboard(memoryStore(lines.map(write)), { mapping, limit: 100, budget: 450 });
    await until(panel, -1, 20);
    expect(told(panel)).toEqual(['North completed 2 seen', 'South stalled 0 seen', 'East completed 0 seen']);
    expect(panel.forest().runs[0].children.length).toBeLessThan(10);
    await loadWholeRun(panel.loader, panel.forest().runs[0], panel.snapshot());
    expect([panel.forest().runs[0].children.length, told(panel)[0]]).toEqual([200, 'North completed 2 seen']);
  });

  test('finds its name and early failures before the range', async () => {
    const panel = dashboard(memoryStore(firing('f-101', 'North', 0, 300, { cracks: [7] }).map(write)), { mapping });
    await until(panel, 2, 4);
    expect(told(panel)).toEqual(['North running 1 seen']);
  });
});

test('an outline lists the jobs of two formats', async () => {
  const lines = [0, 1, 2].flatMap((n) => [
    ...firing(`f-10${n}`, 'North', n * 2 * MINUTE, 100),
    ...batchJob({ start: T0 + n * 2 * MINUTE, items: 100, pace: 1000 }),
  ]);
  const panel = dashboard(memoryStore(lines), { mapping: KILN_MAPPING, limit: 100, budget: 300 });
  await until(panel, -1, 10);
  expect(told(panel).sort()).toEqual(
    ['CustomerEnrichment', 'North'].flatMap((name) => Array(3).fill(`${name} completed 0 seen`))
  );
});
