// What the linker asks of lines whose links have to be inferred within a process. sovdev-logger is the one format so far.
export {
  COUNTER,
  NOT_IDENTITY,
  objectInput,
  type Progress,
  readProgress,
  readStatus,
  type Status,
} from './sovdev/jobLines';
export { isLabelled, labelledReader } from './sovdev/labelled';
export { isSovdevLine as isProcessFields } from './sovdev/line';
export { hasConflict, namesRun, NO_TAGS, runNamedBy, type Tags, tagsApart, tagsOf } from './sovdev/tags';
