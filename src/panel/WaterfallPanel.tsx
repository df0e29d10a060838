import { css } from '@emotion/css';
import type { GrafanaTheme2, PanelProps } from '@grafana/data';
import { useStyles2, useTheme2 } from '@grafana/ui';
import { type ReactElement, useMemo, useRef } from 'react';
import { resolveOptions } from '../options/resolve';
import type { GivenOptions } from '../options/types';
import type { Span } from '../spans/span';
import { Body } from './Body';
import { type Shared, SharedContext } from './context';
import { useWaterfallData } from './data/useWaterfallData';
import { promptFor, queryErrors, whyNothing } from './emptyStates';
import { FilterBar } from './filters/FilterBar';
import { useFilters } from './filters/useFilters';
import { pageUrl } from './links/follow';
import { timeShiftMs } from './links/timeShift';
import { linkTo } from './links/urlState';
import { useArrival } from './links/useArrival';
import { lokiSearchFor } from './lokiSearch';
import { Message } from './Message';
import { Notices } from './Notices';
import { StatusBar } from './StatusBar';
import { Tools } from './Tools';
import { useClosing } from './view/useClosing';
import { useOpenedJobs } from './view/useOpenedJobs';
import { useMatches, useMatchingLines, useRows } from './view/useRows';
import { useSelection } from './view/useSelection';
import { useSteps } from './view/useSteps';
import { useView } from './view/useView';
import { goTo } from './view/view';

export function WaterfallPanel(props: PanelProps<GivenOptions>): ReactElement {
  const { width, height, timeZone, fieldConfig, replaceVariables } = props;
  const isCard = props.options?.isSuggestionCard === true;
  // Without a request there is nothing to ask Loki with.
  const data = useMemo(() => (isCard ? { ...props.data, request: undefined } : props.data), [isCard, props.data]);
  // The copies of a repeated panel share `props.id`, but not their requests' id.
  const id = data.request?.panelId ?? props.id;
  const styles = useStyles2(getStyles);
  const theme = useTheme2();
  // By content: Explore makes new default options for every render.
  const optionsJson = JSON.stringify(props.options ?? {});
  const { options, notices: optionNotices } = useMemo(() => resolveOptions(JSON.parse(optionsJson)), [optionsJson]);

  const loading = useWaterfallData(data, options, replaceVariables);
  const filters = useFilters(options, id);
  const { conditions, highlight, unanswered } = filters;
  const { picture, matches } = useMatches(loading.picture, conditions);
  const forest = picture?.forest;
  const [view, update] = useView(forest, conditions);
  const rows = useRows(picture, matches, view, options.foldHealthy);
  const lines = useMatchingLines(view.tab === 'lines' ? forest : undefined, conditions);
  const selected = useSelection(picture, view, options, id);
  const steps = useSteps({ picture, matches, lines, selected, view, update });
  const arrivalNotices = useArrival(loading, picture, id, filters, update);
  useOpenedJobs(loading, view, selected);
  const element = useRef<HTMLDivElement>(null);
  const shown = view.showsDetails && view.tab !== 'statistics' ? selected : undefined;
  const closing = useClosing(element, shown !== undefined, update);

  const { loader } = loading;
  const shared = useMemo((): Shared | undefined => {
    const show = (span: Span): void => update((current) => ({ ...goTo(current, span, true), showsDetails: true }));
    return picture && { picture, options, timeZone, loader, update, show, highlight };
  }, [picture, options, timeZone, loader, update, highlight]);
  const linkProps = useMemo(
    () => ({ data, fieldConfig, replaceVariables, timeZone }),
    [data, fieldConfig, replaceVariables, timeZone]
  );
  const range = picture?.loaded.window;

  const message =
    unanswered.length > 0
      ? promptFor(unanswered, filters.search !== undefined)
      : whyNothing(data, picture, loading.isBusy || picture !== loading.picture);
  const search = lokiSearchFor(loading, filters);
  const problems = [...(message ? [] : queryErrors(data)), ...search.notices, ...loading.notices, ...arrivalNotices];
  const notices = [...(unanswered.length > 0 ? [] : problems), ...optionNotices, ...filters.notices];
  const background = options.background ? theme.visualization.getColorByName(options.background) : undefined;

  return (
    <SharedContext.Provider value={shared}>
      <div
        ref={element}
        className={styles.panel}
        style={{ width, height, backgroundColor: background }}
        data-testid="sovdev-waterfall"
        aria-busy={loading.isBusy}
        onKeyDown={closing.onKeyDown}
      >
        <div className={styles.toolbar}>
          <FilterBar filters={filters} forest={forest} timeZone={timeZone} stepMatch={steps.stepMatch} />
          {!message && <Tools view={view} matches={matches} lineCount={lines?.length} steps={steps} />}
        </div>
        <Notices notices={notices} />
        <div className={styles.body}>
          {message ? (
            <Message {...message} />
          ) : (
            <Body
              {...{ view, rows, lines, matches, shown, steps, width, linkProps }}
              linkTo={
                data.request && range
                  ? (span) => linkTo(pageUrl(), id, span, filters.local, { ...range, shiftMs: timeShiftMs(props) })
                  : undefined
              }
              noMatch={search.nothing}
              closeDetails={closing.close}
            />
          )}
        </div>
        {!message && <StatusBar data={loading} notices={notices} offer={search.offer} />}
      </div>
    </SharedContext.Provider>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  panel: css({ display: 'flex', flexDirection: 'column', overflow: 'hidden auto' }),
  toolbar: css({
    flex: 'none',
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: theme.spacing(0.5, 1),
    padding: theme.spacing(0.5, 1, 0.75),
    borderBottom: `1px solid ${theme.colors.border.weak}`,
  }),
  // A panel too small for this scrolls as a whole, or the toolbar would leave no room for rows.
  body: css({ flex: '1 1 0', minHeight: 160 }),
});
