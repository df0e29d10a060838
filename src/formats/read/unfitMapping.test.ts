import { finish } from '../../base/work/slices';
import { readText } from '../../input/files/readText';
import { buildForest } from '../../spans/buildForest';

const LOG = '2025-06-04 03:00:00 INFO Lighting oven\n2025-06-04 03:01:00 INFO All done\n';

test.each([
  ['All dnoe', 'fine', ['info: Rule 2 ("fine") gave no line its meaning. It wants {"message":"All dnoe"}.']],
  ['All done', 'fine', []],
  ['Burnt', 'failed', []],
])('the rule "%s", which means %s, gives %j', (message, means, expected) => {
  const rules = [
    { match: { message: 'Lighting <job>' }, means: 'started' },
    { match: { message }, means },
  ];
  const { notices } = finish(buildForest(readText(LOG, 'oven.log').lines, { mapping: { rules } }));
  expect(
    notices.filter(({ code }) => code === 'idle-rule').map(({ severity, text }) => `${severity}: ${text}`)
  ).toEqual(expected);
});
