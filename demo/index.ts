export { batchJob, type BatchJobOptions, type Call } from './batchJob';
export { checkout } from './checkout';
export { busyDay, type Day, type DayJob } from './day';
export { byTime, entriesBetween, memoryStore, type Chunk, type Labels, type LogEntry, type LogStore } from './entry';
export { companyLookup, customerEnrichment, liveDemo, memberSync, parcelDispatch } from './live';
export { districtSync, onboarding } from './mixed/showcase';
export { otelRequest } from './otel';
export { shopRequest } from './shop';
export type { Dialect } from './sovdev';
