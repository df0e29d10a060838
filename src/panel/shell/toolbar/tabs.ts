import type { Tab } from '../../state/view/view';

export const TABS: Array<{ value: Tab; label: string }> = [
  { value: 'waterfall', label: 'Waterfall' },
  { value: 'lines', label: 'Lines' },
  { value: 'analysis', label: 'Analysis' },
];
