import { type ReactElement, useContext, useEffect } from 'react';
import { PanelDataContext } from '../../state/context';
import { loadExtras, Marks } from '../waterfall/lazyExtras';
import type { MarksProps } from './Marks';

/** `Marks`, fetched once the dashboard has annotations. */
export function AnnotationMarks(props: MarksProps): ReactElement {
  const isNeeded = useContext(PanelDataContext)?.annotations?.some(({ length }) => length > 0);
  useEffect(() => (isNeeded ? loadExtras() : undefined), [isNeeded]);
  return <Marks {...props} />;
}
