import { IconButton, Stack, Text } from '@grafana/ui';
import type { ReactElement } from 'react';
import { formatCount } from '../../base/text/notice';
import type { Steps } from '../state/view/useSteps';

export function MatchCount({ count, nth, steps }: { count: number; nth?: number; steps: Steps }): ReactElement {
  const counted = `${formatCount(count)} ${count === 1 ? 'match' : 'matches'}`;
  return (
    <Stack gap={0.5} alignItems="center" shrink={0}>
      <span role="status" data-testid="match-count" style={{ whiteSpace: 'nowrap' }}>
        <Text variant="bodySmall">{nth ? `${formatCount(nth)} of ${counted}` : counted}</Text>
      </span>
      <IconButton name="angle-up" tooltip="Previous match" disabled={count === 0} onClick={() => steps.stepMatch(-1)} />
      <IconButton name="angle-down" tooltip="Next match" disabled={count === 0} onClick={() => steps.stepMatch(1)} />
    </Stack>
  );
}
