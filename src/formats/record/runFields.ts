import { toText } from '../../base/json/json';
import { readFirst } from '../../base/json/paths';
import type { LogRecord } from './logRecord';

/**
 * OpenTelemetry and ECS, Datadog, Kubernetes' label, and Application Insights. `readFirst` also finds them as
 * `service_version` or `serviceVersion`. A bare `version` is as often that of a protocol, a record or the logger.
 */
const VERSION_PATHS = [
  'service.version',
  'resource.service.version',
  'resource.attributes.service.version',
  'attributes.service.version',
  'dd.version',
  'app.kubernetes.io/version',
  'app.version',
  'application_Version',
];

/** The version of the service that wrote the line, or nothing. */
export const versionOf = ({ fields }: LogRecord): string => toText(readFirst(fields, VERSION_PATHS));

const VARIANT_NAME =
  /(^|[._])(tenant|customer|client|org|organi[sz]ation|account|region|country|env|environment|shard|variant|mode)_?(id|name|code)?$/i;
const RUN_NAME = /(run|batch|request|correlation|trace|execution|job)_?id$|version|commit/i;

/** Whether a field of a job's start says by its name for whom or how the job ran. */
export const namesVariant = (path: string): boolean => VARIANT_NAME.test(path);

/** Whether such a field could do so under another name: it is no number, date, run id or version. */
export const mayNameVariant = (path: string, value: string): boolean =>
  !RUN_NAME.test(path) && /\p{L}/u.test(value) && !/\d{4}/.test(value);
