import { isObject, toText } from '../../base/json/json';

/** The text of whatever a data source threw or reported: an Error, a fetch error or a query error. */
export function errorMessage(error: unknown): string {
  if (!isObject(error)) {
    return toText(error) || 'no reason was given';
  }
  const fromServer = isObject(error.data) ? (error.data.message ?? error.data.error) : undefined;
  return toText(fromServer) || toText(error.message) || toText(error.statusText) || 'no reason was given';
}

/** Its HTTP status, where it has one. */
export function statusOf(error: unknown): number | undefined {
  return isObject(error) && typeof error.status === 'number' ? error.status : undefined;
}
