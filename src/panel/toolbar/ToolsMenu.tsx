import { Dropdown, IconButton } from '@grafana/ui';
import { type ReactElement, useState } from 'react';
import type { Order } from '../../rows/arrange';
import type { Matches } from '../../rows/match';
import { KeysDialog, ToolsList } from '../lazyParts';
import type { Tab, View } from '../view/view';

export const TABS: Array<{ value: Tab; label: string }> = [
  { value: 'waterfall', label: 'Waterfall' },
  { value: 'lines', label: 'Lines' },
  { value: 'statistics', label: 'Statistics' },
  { value: 'flame', label: 'Flame graph' },
];

export interface Sorting {
  readonly order: Order;
  readonly setOrder: (order: Order) => void;
}

export interface ToolsProps extends Sorting {
  view: View;
  matches?: Matches;
  /** The toolbar has no room for them. */
  holdsTabs: boolean;
  /** Undefined where there are no lanes. */
  showsLanes?: boolean;
}

export function ToolsMenu(props: ToolsProps): ReactElement {
  const [showsKeys, setShowsKeys] = useState(false);
  return (
    <>
      <Dropdown overlay={<ToolsList {...props} showKeys={() => setShowsKeys(true)} />} placement="bottom-end">
        <IconButton name="ellipsis-v" aria-label="Sort and tools" aria-haspopup="menu" />
      </Dropdown>
      {showsKeys && <KeysDialog onClose={() => setShowsKeys(false)} />}
    </>
  );
}
