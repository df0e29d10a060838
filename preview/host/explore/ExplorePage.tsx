import { css } from '@emotion/css';
import { locationService } from '@grafana/runtime';
import { Alert } from '@grafana/ui';
import { useEffect, type ReactElement } from 'react';
import { useSearchParams } from 'react-router-dom';
import { ExplorePane } from './ExplorePane';
import { type Pane, type Panes, panesToParameters, readPanes } from './panes';

const page = css({ display: 'flex', flex: 1, minHeight: 0 });

function show(panes: Panes): void {
  locationService.partial(panesToParameters(panes));
}

/** Explore rewrites any other form of its URL to the one with `panes`. */
function CurrentUrl({ panes }: { panes: Panes }): null {
  useEffect(() => locationService.partial(panesToParameters(panes), true), [panes]);
  return null;
}

export function ExplorePage(): ReactElement {
  const [search] = useSearchParams();
  let panes: Panes;
  try {
    panes = readPanes(search);
  } catch (error) {
    return <Alert title="Explore cannot read this URL">{(error as Error).message}</Alert>;
  }

  const split = (pane: Pane): void => show([panes[0], [panes[0][0] === 'right' ? 'other' : 'right', pane]]);
  return (
    <main className={page}>
      {!search.has('panes') && <CurrentUrl panes={panes} />}
      {panes.map(([key, pane], index) => (
        <ExplorePane
          key={`${key} ${JSON.stringify(pane)}`}
          label={index === 0 ? 'Left pane' : 'Right pane'}
          pane={pane}
          onChange={(changed) => show(panes.map((entry) => (entry[0] === key ? [key, changed] : entry)))}
          onSplit={split}
          onClose={panes.length > 1 ? () => show(panes.filter(([other]) => other !== key)) : undefined}
        />
      ))}
    </main>
  );
}
