import type { IconName } from '@grafana/data';
import { Menu } from '@grafana/ui';
import type { ReactElement } from 'react';
import { ORDER_CHOICES } from '../../../options/model/types';
import { otlpJson } from '../../../output/otlp';
import { download } from '../../common/download';
import { useShared } from '../../state/context';
import { hasOneClock, isFollowing, setAllOpen, setTab } from '../../state/view/view';
import { TABS } from './tabs';
import type { ToolsProps } from './tools';

interface Props extends ToolsProps {
  showKeys: () => void;
}

function choice(
  role: 'menuitemradio' | 'menuitemcheckbox',
  label: string,
  isOn: boolean,
  run: () => void
): ReactElement {
  const icons: [IconName, IconName] = role === 'menuitemradio' ? ['check-circle', 'circle'] : ['check', 'square-shape'];
  return <Menu.Item key={label} {...{ role, label }} icon={icons[isOn ? 0 : 1]} ariaChecked={isOn} onClick={run} />;
}

export function ToolsList({ view, matches, order, setOrder, holdsTabs, showsLanes, showKeys }: Props): ReactElement {
  const { snapshot, options, update } = useShared();
  const isTree = view.tab === 'waterfall';
  const toggle = (
    label: string,
    key: 'sharesClock' | 'showsCriticalPath' | 'follows' | 'showsLanes',
    isOn: boolean
  ): ReactElement => choice('menuitemcheckbox', label, isOn, () => update((current) => ({ ...current, [key]: !isOn })));
  const setOpen = (open: boolean) => (): void => update((current) => setAllOpen(current, open));
  const save = (): void =>
    download(
      'waterfall.otlp.json',
      'application/json',
      otlpJson(snapshot.forest, snapshot.clock, matches && ((span) => matches.standing.has(span)))
    );
  return (
    <Menu ariaLabel="Tools" style={{ maxHeight: '80vh', overflowY: 'auto' }}>
      {holdsTabs && (
        <Menu.Group label="View">
          {TABS.map(({ value, label }) =>
            choice('menuitemradio', label, view.tab === value, () => update((current) => setTab(current, value)))
          )}
        </Menu.Group>
      )}
      <Menu.Group label="Sort by">
        {ORDER_CHOICES.map(({ value, label }) =>
          choice('menuitemradio', label, order === value, () => setOrder(value))
        )}
      </Menu.Group>
      <Menu.Divider />
      <Menu.Item label="Expand all" icon="plus-square" disabled={!isTree} onClick={setOpen(true)} />
      <Menu.Item label="Collapse all" icon="minus-circle" disabled={!isTree} onClick={setOpen(false)} />
      {showsLanes !== undefined && toggle('Runs over time', 'showsLanes', showsLanes)}
      {toggle('One clock for all rows', 'sharesClock', hasOneClock(view, options))}
      {toggle('Critical path', 'showsCriticalPath', view.showsCriticalPath)}
      {toggle('Follow the newest item', 'follows', isFollowing(view, options))}
      <Menu.Divider />
      <Menu.Item label="Download as OTLP/JSON" icon="download-alt" onClick={save} />
      <Menu.Item label="Keys" icon="keyboard" onClick={showKeys} />
    </Menu>
  );
}
