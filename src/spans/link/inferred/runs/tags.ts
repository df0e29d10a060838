import { leavesOf } from '../../../../base/json/json';
import type { LogRecord } from '../../../../formats/record/logRecord';
import { isLoggersOwn, loggedInput } from '../../../../formats/record/payload';

/** Values by path that say which run a line is of, such as a tenant or a run id. */
export type Tags = ReadonlyMap<string, string>;

export const NO_TAGS: Tags = new Map();

const COUNT =
  /^(total\w*|(success\w*|succeeded|ok|fail\w*|errors?|skipped|processed|done)(_?(count|items))?|\w*(count|size|duration\w*))$/i;
/** A shorter value, or a number, is a tag only under its own path. */
const DISTINCTIVE = /^(?!true$|false$)(?=.*\p{L}).{3,}$/u;
const URL_PARTS = /[/?&=:.#]/g;

export function tagsOf(line: LogRecord): Tags {
  return new Map([...leavesOf(loggedInput(line))].filter(([path]) => !COUNT.test(path) && !isLoggersOwn(line, path)));
}

/** The tags of one run that another lacks, or has with another value. */
export function tagsApart(own: Tags, other: Tags): Array<[path: string, value: string]> {
  return [...own].filter(([path, value]) => other.get(path) !== value);
}

export function hasConflict(a: Tags, b: Tags): boolean {
  return [...a].some(([path, value]) => (b.get(path) ?? value) !== value);
}

/** Whether one of the values is the tag, or has it as whole parts of a URL or a key. */
export function holds(values: Tags, tag: string): boolean {
  const parts = (text: string): string => `/${text.replace(URL_PARTS, '/')}/`;
  return [...values.values()].some(
    (value) => value.includes(tag) && parts(value).includes(parts(tag).replace(/\/+$/, '/'))
  );
}

/** Whether a line's values hold a tag: under its path or, where the other run has another value for it, anywhere. */
export function namesRun(values: Tags, own: Tags, other: Tags): boolean {
  return tagsApart(own, other).some(
    ([path, value]) =>
      values.get(path) === value || (other.has(path) && DISTINCTIVE.test(value) && holds(values, value))
  );
}

/** The one run that the values tell from each of the others, if there is one. */
export function runNamedBy<R extends { readonly tags: Tags }>(values: Tags, runs: readonly R[]): R | undefined {
  const beats = (run: R, other: R): boolean =>
    !namesRun(values, other.tags, run.tags) && namesRun(values, run.tags, other.tags);
  return runs.find((run) => runs.every((other) => other === run || beats(run, other)));
}
