import { onDemand } from '../../onDemand/onDemand';

const run = onDemand("the run's details", () => import(/* webpackChunkName: "run" */ './runChunk'));
// It follows the details' own chunk, which is fetched ahead, so that a first click on a run does not wait.
run.load();

export const RunSections = run.component((module) => module.RunSections);
export const CopySummary = run.extra((module) => module.CopySummary);
export const AmongRuns = run.extra((module) => module.AmongRuns);
