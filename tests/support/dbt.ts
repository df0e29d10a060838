import { T0 } from './logs';

/** A run of dbt as JSON lines. Each model has its time in seconds, or fails. */
export function dbtRun(id: string, afterMs: number, models: Record<string, number | 'error'>) {
  let ms = T0 + afterMs;
  const entry = (name, data = {}, msg = name) => ({
    ms,
    stream: { service_name: 'dbt' },
    metadata: {},
    line: JSON.stringify({
      info: { invocation_id: id, code: 'Q1', name, msg, level: 'info', ts: new Date(ms).toISOString() },
      data,
    }),
  });
  const start = entry('MainReportVersion');
  const work = Object.entries(models).flatMap(([model, seconds]) => {
    const node = (node_status) => ({ node_info: { unique_id: `model.shop.${model}`, node_status } });
    ms += 10;
    const begun = entry('NodeStart', node('started'));
    ms += seconds === 'error' ? 100 : 1000 * seconds;
    return [
      begun,
      seconds === 'error'
        ? entry('NodeFinished', node('error'), 'No such column')
        : entry('NodeFinished', node('success')),
    ];
  });
  ms += 10;
  return [start, ...work, entry('CommandCompleted', { success: !Object.values(models).includes('error') })];
}
