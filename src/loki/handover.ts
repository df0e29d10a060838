import type { Notice } from '../base/notice';
import type { Account } from './account';
import type { Windows } from './windows';

export const PANEL_ID = 'sovdev-waterfall-panel';

/**
 * What the companion data source tells the panel, in `frame.meta.custom.waterfall`. In Explore the panel gets no
 * options and no request, so this is its only way to know.
 */
export interface Handover {
  readonly lokiUid: string;
  /** Unchecked: it is whatever the data source's settings hold. */
  readonly mapping?: unknown;
  /** The id that was asked for, whose span is to be selected. */
  readonly focusId?: string;
  /** The time up to which lines were looked for. */
  readonly untilMs: number;
  /** Times for which the budget left lines out. */
  readonly missing: Windows;
  /** Absent from a companion that is older than the panel. */
  readonly account?: Account;
  readonly notices: readonly Notice[];
}
