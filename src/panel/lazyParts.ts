import { onDemand } from '../onDemand/onDemand';

const details = onDemand('the details', () => import(/* webpackChunkName: "details" */ './details/Details'));
const keys = onDemand('the list of keys', () => import(/* webpackChunkName: "details" */ './details/parts'));
const lines = onDemand('the lines', () => import(/* webpackChunkName: "lines" */ './LinesView'));
const statistics = onDemand('the statistics', () => import(/* webpackChunkName: "statistics" */ './StatisticsView'));

export const loadDetails = details.load;
export const Details = details.component((module) => module.Details);
export const Pairs = keys.component((module) => module.Pairs);
export const LinesView = lines.component((module) => module.LinesView);
export const StatisticsView = statistics.component((module) => module.StatisticsView);
