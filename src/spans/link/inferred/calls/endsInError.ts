import type { LogRecord } from '../../../../formats/record/logRecord';
import type { Span } from '../../../model/span';

const isResult = ({ isError, event }: LogRecord): boolean => isError || event?.means === 'fine';

/** Evidence for linking, since a retry follows an error and later steps do not. Whether the call failed is for the judge. */
export const endsInError = ({ lines, end }: Span): boolean => lines.findLast((line) => line.ms <= end.ms && isResult(line))?.isError === true;
