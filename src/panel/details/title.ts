import type { Span } from '../../spans/model/span';
import { shorten } from '../common/format';

export const titleOf = (span: Span): string => shorten(span.name, 300);
