import { onDemand } from '../../../onDemand/onDemand';

const history = onDemand('the history', () => import(/* webpackChunkName: "history" */ './HistoryView'));

export const HistoryView = history.component((module) => module.HistoryView);
