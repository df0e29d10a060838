import { css } from '@emotion/css';
import type { PanelData } from '@grafana/data';
import { config } from '@grafana/runtime';
import { IconButton, usePanelContext } from '@grafana/ui';
import { type ReactNode, useContext } from 'react';
import { asFields, own } from '../../base/json/json';
import { excerpt } from '../../base/text/notice';
import { remembering } from '../../base/work/remember';
import type { LogRecord } from '../../formats/record/logRecord';
import { PanelDataContext } from '../state/context';

/** The names that Loki's reply marks as labels of a stream. */
const streamLabelsOf = remembering(({ series }: PanelData): ReadonlySet<string> => {
  const names = new Set<string>();
  for (const { fields } of series) {
    for (const types of fields.find(({ name }) => name === 'labelTypes')?.values ?? []) {
      Object.entries(asFields(types)).forEach(([name, type]) => type === 'I' && names.add(name));
    }
  }
  return names;
});

const CHOICES = [
  { operator: '=', icon: 'search-plus', verb: 'Filter for' },
  { operator: '!=', icon: 'search-minus', verb: 'Filter out' },
] as const;

/**
 * For a field of the line, the buttons that add an ad hoc filter to the dashboard. Only a stream's labels get them.
 * Grafana puts the filter of a query with no parser into its stream selector, where any other label matches nothing.
 */
export function useLabelFilters({ raw }: LogRecord): (name: string, value: string) => ReactNode {
  const { onAddAdHocFilter } = usePanelContext();
  const data = useContext(PanelDataContext);
  // A shared dashboard runs only its saved queries.
  const canFilter = onAddAdHocFilter && data?.request && !config.publicDashboardAccessToken;

  return function filtersFor(name, value) {
    const key = name.replace(/ \(label\)$/, '');
    if (!canFilter || own(raw.labels, key) !== value || !streamLabelsOf(data).has(key)) {
      return null;
    }
    return CHOICES.map(({ operator, icon, verb }) => (
      <IconButton
        key={operator}
        name={icon}
        size="sm"
        className={styles.button}
        tooltip={`${verb} ${key} = ${excerpt(value)}`}
        onClick={() => onAddAdHocFilter({ key, operator, value })}
      />
    ));
  };
}

const styles = { button: css({ margin: '0 0 0 8px', verticalAlign: 'middle' }) };
