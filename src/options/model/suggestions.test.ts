/** @jest-environment jsdom */
import { createDataFrame, getPanelDataSummary } from '@grafana/data';
import { suggest } from './suggestions';

const logs = (labels) => ({
  fields: [
    { name: 'labels', type: 'other', values: [labels] },
    { name: 'Time', type: 'time', values: [1] },
    { name: 'Line', values: ['x'] },
  ],
});
const scores = (frame) => suggest(getPanelDataSummary([createDataFrame(frame)])).map(({ score }) => score);

test('the panel is suggested for logs, more so for sovdev, and not for metrics', () => {
  expect(scores(logs({ log_type: 'job.status' }))).toEqual([70]);
  expect(scores(logs({ app: 'x' }))).toEqual([50]);
  expect(scores({ fields: [{ name: 'Value', values: [1] }] })).toEqual([]);
});
