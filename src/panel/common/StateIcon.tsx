import { Icon, useTheme2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { LOOKS, type StateWord } from './stateLooks';

/** The glyph of a state in its colour, or nothing if it has none. */
export function StateIcon({ word }: { word: StateWord }): ReactElement | undefined {
  const { icon, tone } = LOOKS[word];
  const { colors } = useTheme2();
  return icon && <Icon name={icon} size="sm" style={{ color: colors[tone].text }} />;
}
