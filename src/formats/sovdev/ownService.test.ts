import { finish } from '../../base/work/slices';
import { linesOfObjects } from '../../input/files/objects';
import { lineReader } from '../read/readLine';
import { RecordReader } from '../read/readRecords';
import { peerOf } from '../record/payload';

function peersOf(...lines: Array<[type: string, name: string, peer: string]>): string[] {
  const objects = lines.map(([log_type, function_name, peer_service], i) => ({
    timestamp: 1773134100000 + i,
    log_type,
    function_name,
    peer_service,
  }));
  return finish(new RecordReader({}, lineReader).read(linesOfObjects(objects, 'in').lines)).records.map(peerOf);
}

test('a service with no name is not its own peer', () => {
  expect(peersOf(['job.status', 'run', 'post'], ['transaction', 'ask', 'van'], ['transaction', 'sum', 'post'])).toEqual(
    ['', 'van', '']
  );
});

test('a peer that one function calls stays a peer', () => {
  expect(peersOf(['transaction', 'ask', 'van'])).toEqual(['van']);
});

test('the notice of a guessed service stays across a refresh', () => {
  const status = { timestamp: 1773134100000, log_type: 'job.status', function_name: 'run', peer_service: 'post' };
  const { lines } = linesOfObjects([status], 'in');
  const reader = new RecordReader({}, lineReader);
  const told = () => finish(reader.read(lines)).notices.filter(({ code }) => code === 'own-service');
  expect([told(), told()].map(({ length }) => length)).toEqual([1, 1]);
});
