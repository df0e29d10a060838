import { Button, Checkbox } from '@grafana/ui';
import type { ReactElement } from 'react';
import { type Filter, type FilterValue, isBounds } from '../../../rows/filter';
import type { Forest } from '../../../spans/model/span';
import type { Filters } from '../../state/filters/useFilters';
import { TimeFilter } from '../lazyParts';
import { ChoiceFilter } from './ChoiceFilter';
import { TextFilter } from './TextFilter';

interface Props {
  filters: Filters;
  shown: readonly Filter[];
  /** The Search button follows the last filters. */
  isLast: boolean;
  forest?: Forest;
  timeZone: string;
  stepMatch: (direction: 1 | -1) => void;
}

const WIDTHS: Partial<Record<Filter['type'], number>> = { text: 200, dropdown: 170, multiselect: 200 };

/** The filters' controls, as children for the toolbar's row. */
export function FilterBar({ filters, shown, isLast, forest, timeZone, stepMatch }: Props): ReactElement {
  const { search } = filters;
  const control = (filter: Filter): ReactElement => {
    const value = filters.valueOf(filter);
    const common = { filter, onChange: (next: FilterValue): void => filters.setValue(filter, next) };
    switch (filter.type) {
      case 'text':
        return (
          <TextFilter
            {...common}
            value={typeof value === 'string' ? value : ''}
            onStep={filter.source === 'external' ? undefined : stepMatch}
            onEnter={filter.source === 'external' ? (text) => search?.(new Map([[filter.key, text]])) : undefined}
          />
        );
      case 'checkbox':
        return (
          <Checkbox
            label={filter.label ?? filter.field}
            value={value === true}
            onChange={(event) => common.onChange(event.currentTarget.checked)}
          />
        );
      case 'datetime-range':
        return <TimeFilter {...common} forest={forest} timeZone={timeZone} value={isBounds(value) ? value : {}} />;
      default:
        return <ChoiceFilter {...common} forest={forest} value={value} />;
    }
  };
  return (
    <>
      {shown.map((filter) => {
        const width = WIDTHS[filter.type] && (filter.width || WIDTHS[filter.type]);
        return (
          <div
            key={filter.key}
            style={
              width
                ? { flex: `1 1 ${width * 0.6}px`, minWidth: Math.min(width, 100), maxWidth: width }
                : { flex: 'none', display: 'flex', maxWidth: '100%' }
            }
          >
            {control(filter)}
          </div>
        );
      })}
      {search && isLast && <Button onClick={() => search()}>Search</Button>}
    </>
  );
}
