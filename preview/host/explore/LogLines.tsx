import { css } from '@emotion/css';
import {
  dateTimeFormat,
  getLinksSupplier,
  type DataFrame,
  type Field,
  type GrafanaTheme2,
  type LinkModel,
  type SplitOpen,
  type TimeRange,
} from '@grafana/data';
import { Text, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { templateSrv } from '../services/templates';
import { splitLinks } from './links';

const SHOWN_LINES = 1000;

interface Props {
  readonly frames: readonly DataFrame[];
  readonly range: TimeRange;
  readonly splitOpen: SplitOpen;
}

/** The newest lines, each with the links of its derived fields. */
export function LogLines({ frames, range, splitOpen }: Props): ReactElement {
  const list = useStyles2(getStyle);
  const lines = frames
    .flatMap((frame) => frame.fields[1].values.map((ms: number, row) => ({ frame, row, ms })))
    .sort((a, b) => b.ms - a.ms);

  const linksAt = (frame: DataFrame, field: Field, row: number): LinkModel[] => {
    const scopedVars = { __dataContext: { value: { data: [frame], frame, field, rowIndex: row } } };
    const replace = templateSrv.replace.bind(templateSrv);
    const supplier = getLinksSupplier(frame, field, scopedVars, replace, undefined, splitLinks(splitOpen, range));
    return field.values[row] ? supplier({ valueRowIndex: row }) : [];
  };

  return (
    <>
      <Text color="secondary">
        {lines.length > SHOWN_LINES && `The newest ${SHOWN_LINES} of `}
        {lines.length} {lines.length === 1 ? 'line' : 'lines'}
      </Text>
      <ul className={list} aria-label="Log lines">
        {lines.slice(0, SHOWN_LINES).map(({ frame, row, ms }) => (
          <li key={`${frame.refId} ${row}`}>
            <time>{dateTimeFormat(ms, { format: 'HH:mm:ss.SSS' })}</time> {frame.fields[2].values[row]}
            {frame.fields
              .filter(({ config }) => config.links?.length)
              .flatMap((field) =>
                linksAt(frame, field, row).map(({ href, title, onClick }, index) => (
                  <a key={`${field.name} ${index}`} href={href} title={title} onClick={onClick}>
                    {field.values[row]}
                  </a>
                ))
              )}
          </li>
        ))}
      </ul>
    </>
  );
}

function getStyle({ colors, spacing, typography }: GrafanaTheme2): string {
  return css({
    listStyle: 'none',
    fontFamily: typography.fontFamilyMonospace,
    fontSize: typography.bodySmall.fontSize,
    overflowWrap: 'anywhere',
    li: { padding: spacing(0.25, 0), borderTop: `1px solid ${colors.border.weak}` },
    time: { color: colors.text.secondary },
    a: { marginLeft: spacing(1), color: colors.text.link, textDecoration: 'underline' },
  });
}
