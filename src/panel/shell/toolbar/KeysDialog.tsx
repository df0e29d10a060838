import { Modal } from '@grafana/ui';
import type { ReactElement } from 'react';
import { Pairs } from '../../details/parts';
import { SHORTCUTS } from '../../views/waterfall/keys';

export function KeysDialog({ onClose }: { onClose: () => void }): ReactElement {
  return (
    <Modal isOpen title="Keys" onDismiss={onClose}>
      <Pairs pairs={SHORTCUTS.map(({ shown, does }) => [shown, does])} />
    </Modal>
  );
}
