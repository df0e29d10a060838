import type { Mapping } from './keys';

export { FIELD_KEYS, type FieldKey, LIST_KEYS, type Mapping } from './keys';
export * from './parts';

/** Whether the mapping speaks of runs and their items. */
export const describesJobs = (mapping: Mapping): boolean =>
  Boolean(mapping.runIdField ?? mapping.jobNameField ?? mapping.itemField);

/** Whether it says what lines mean. */
export const tellsStories = (mapping: Mapping): boolean =>
  describesJobs(mapping) || Boolean(mapping.outcomeField) || (mapping.rules ?? []).some(({ means }) => means);

/** The name of the format of lines that a user's own mapping reads. */
export const OWN_FORMAT = 'mapped';
