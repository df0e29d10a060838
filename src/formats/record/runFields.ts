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
