// Parts that many panels never draw. Whoever draws one calls `useExtras`.
import { useEffect } from 'react';
import { onDemand } from '../../../onDemand/onDemand';

const extras = onDemand('the legend', () => import(/* webpackChunkName: "extras" */ './extrasChunk'));

export const useExtras = (isNeeded: boolean): void =>
  useEffect(() => (isNeeded ? extras.load() : undefined), [isNeeded]);
export const Minimap = extras.extra((module) => module.Minimap);
export const AnnotationMarker = extras.extra((module) => module.AnnotationMarker);
export const Legend = extras.component((module) => module.Legend);
