// Parts that many panels never draw. The minimap and the marks show once someone has called `loadExtras`.
import { onDemand } from '../../../onDemand/onDemand';

const extras = onDemand('the legend', () => import(/* webpackChunkName: "extras" */ './extrasChunk'));

export const Legend = extras.component((module) => module.Legend);
export const Overview = extras.extra((module) => module.Overview);
export const Marks = extras.extra((module) => module.Marks);
export const loadExtras = extras.load;
