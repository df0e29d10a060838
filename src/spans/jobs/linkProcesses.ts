import { forEachInSlices, type Work } from '../../base/slices';
import { isProcessLine, type LogRecord } from '../../formats/logRecord';
import { linkProcess, type Process, type ProcessLines } from './linkProcess';

function* splitByProcess(lines: readonly LogRecord[], others: LogRecord[]): Work<ProcessLines[]> {
  const services = new Map<string, Map<string, ProcessLines>>();
  let last: { line: LogRecord; own: ProcessLines } | undefined;
  yield* forEachInSlices(lines, (line) => {
    if (!isProcessLine(line)) {
      others.push(line);
    } else {
      if (line.session !== last?.line.session || line.service !== last.line.service) {
        const sessions = services.get(line.service) ?? new Map<string, ProcessLines>();
        last = { line, own: sessions.get(line.session) ?? { statuses: [], progress: [], calls: [] } };
        services.set(line.service, sessions.set(line.session, last.own));
      }
      last.own[line.event?.of === 'job' ? 'statuses' : line.event?.of === 'item' ? 'progress' : 'calls'].push(line);
    }
  });
  return [...services.values()].flatMap((sessions) => [...sessions.values()]);
}

/** Links each process by itself. `others` are the records that are no process lines. */
export function* linkProcesses(lines: readonly LogRecord[]): Work<{ processes: Process[]; others: LogRecord[] }> {
  const others: LogRecord[] = [];
  const processes: Process[] = [];
  for (const own of yield* splitByProcess(lines, others)) {
    processes.push(yield* linkProcess(own));
    yield;
  }
  return { processes, others };
}
