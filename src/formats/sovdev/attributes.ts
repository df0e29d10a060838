import { asFields, type Fields, isObject } from '../../base/json/json';
import { isSovdevLine } from './line';

/** OpenTelemetry exporters that write JSON put sovdev's fields under `attributes`. */
export function hoistSovdevAttributes(fields: Fields): Fields | undefined {
  const { attributes, resources, ...rest } = fields;
  if (!isObject(attributes) || !isSovdevLine(attributes)) {
    return undefined;
  }
  const ids = { span_id: rest.spanid, level: rest.severity };
  return { ...ids, ...rest, ...asFields(resources), ...attributes };
}
