const VARIANT_NAME =
  /(^|[._])(tenant|customer|client|org|organi[sz]ation|account|region|country|env|environment|shard|variant|mode)_?(id|name|code)?$/i;
const RUN_NAME = /(run|batch|request|correlation|trace|execution|job)_?id$|version|commit/i;

/** Whether a field of a job's start says by its name for whom or how the job ran. */
export const namesVariant = (path: string): boolean => VARIANT_NAME.test(path);

/** Whether such a field could do so under another name: it is no number, date, run id or version. */
export const mayNameVariant = (path: string, value: string): boolean =>
  !RUN_NAME.test(path) && /\p{L}/u.test(value) && !/\d{4}/.test(value);
