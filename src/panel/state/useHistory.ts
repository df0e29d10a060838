import { useState } from 'react';
import type { Lane } from '../../insights/lanes';
import type { Criteria } from '../../rows/criteria';
import { jobKeyOf } from '../../spans/judge/judge';
import type { Span } from '../../spans/model/span';
import { rootOf } from '../../spans/model/walk';
import { useLatest } from '../common/useLatest';
import type { UpdateView } from './view/useView';
import type { View } from './view/view';

export interface OpenHistory {
  /** The lane whose history stands in place of the waterfall. */
  readonly lane?: Lane;
  readonly show: (run: Span | undefined) => void;
}

/** Whatever asks for a row, another tab or another filter closes the history. */
export function useHistory(lanes: readonly Lane[], view: View, criteria: Criteria, update: UpdateView): OpenHistory {
  const [open, setOpen] = useState<{ key: string; criteria: Criteria }>();
  if (open && (view.scrollRequest || criteria !== open.criteria)) {
    setOpen(undefined);
  }
  const show = useLatest((run: Span | undefined) => {
    const scrollRequest = run ? undefined : { takesFocus: false };
    update((current) => ({ ...current, tab: 'waterfall', showsDetails: current.showsDetails && !run, scrollRequest }));
    setOpen(run && { key: jobKeyOf(rootOf(run)), criteria });
  });
  return { lane: lanes.find(({ key }) => key === open?.key), show };
}
