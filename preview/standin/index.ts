export { entriesOfReply, entryOfRawLine, traceFrame } from './entries';
export type { FrameFormat } from './frames';
export { compileQuery } from './logql';
export { LokiStandIn, type Answered, type Asked, type Hold, type StandInOptions } from './standIn';
export { parseLogQL } from './syntax';
export { FIXED_FRAMES, type WireFrame, type WireReply, type WireRequest } from './wire';
