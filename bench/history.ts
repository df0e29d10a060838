// Usage: npm run history [-- HISTORIES [FIRST]]. Measures how often trends and outages are found, and how often invented.
import { claimsOn } from './plantedHistory';
import { say, seedsOfArguments } from './shares';

const [LEAST_FOUND, MOST_FALSE] = [0.95, 0.02];

const seeds = seedsOfArguments('histories');
const changed = seeds.map((seed) => claimsOn(seed, seed % 2 === 0 ? 'growth' : 'step'));
const plain = seeds.map((seed) => claimsOn(seed));
const found = [
  say(
    'A planted trend is found:',
    changed.map(({ isFound }) => isFound)
  ),
  say(
    'A planted outage is found, once:',
    seeds.map((seed) => claimsOn(seed, 'outage').isFound)
  ),
];
say(
  'A growth is told from a step:',
  changed.map(({ hasShape }) => hasShape)
);
const invented = say(
  'A history with neither gets one:',
  plain.map(({ hasTrend, hasOutage }) => hasTrend || hasOutage)
);
say(
  '  a trend:',
  plain.map(({ hasTrend }) => hasTrend)
);
say(
  '  an outage:',
  plain.map(({ hasOutage }) => hasOutage)
);
process.exitCode = Math.min(...found) >= LEAST_FOUND && invented <= MOST_FALSE ? 0 : 1;
