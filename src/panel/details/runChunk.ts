// The chunk of what only the details of a run or a task have. Only lazyRun.ts may import it.
export { AmongRuns } from './AmongRuns';
export { CopySummary } from './CopySummary';
export { RunSections } from './RunSections';
