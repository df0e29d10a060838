import { toText } from '../base/json';
import type { LogRecord } from './logRecord';

/** The labels by which collectors and wrappers tell one writer of lines from another. */
const STREAM_LABELS = [
  ...['service_name', 'service_instance_id', 'pod', 'k8s_pod_name', 'container', 'k8s_container_name', 'instance'],
  ...['host', 'hostname', 'host_name', 'filename', 'log_file_path', 'log_file_name', 'log_stream', 'logStreamName'],
];

/** Equal for the lines of one file, container or process, as far as anything says. */
export function streamOf({ raw, fields }: LogRecord): string {
  let stream = raw.origin.name;
  for (const name of STREAM_LABELS) {
    stream += fields[name] === undefined ? '' : `\n${toText(fields[name])}`;
  }
  return stream;
}
