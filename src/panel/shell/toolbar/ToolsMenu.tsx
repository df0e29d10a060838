import { Dropdown, IconButton } from '@grafana/ui';
import { type ReactElement, useState } from 'react';
import { KeysDialog, ToolsList } from '../lazyParts';
import type { ToolsProps } from './tools';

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
