import { parseJson } from '../base/json/json';
import { isBlank } from '../base/json/paths';
import type { Mapping } from '../formats/mapping';
import { parseMapping } from '../formats/mapping/parseMapping';
import { DEFAULT_SETTINGS, type Settings } from './types';

export interface CheckedSettings {
  readonly selector: string;
  readonly lookbackMs: number;
  readonly budget: number;
  readonly mapping: Mapping;
}

function readMapping(given: unknown): { mapping: Mapping; problem?: string } {
  try {
    const { mapping, notices } = parseMapping(
      isBlank(given) ? {} : typeof given === 'string' ? parseJson(given.trim() || '{}') : given
    );
    return { mapping, problem: notices.find((notice) => notice.severity === 'error')?.text };
  } catch (error) {
    return { mapping: {}, problem: `The mapping is not valid JSON: ${(error as Error).message}` };
  }
}

/** What is wrong with each setting, in words that say what to do. */
export function problemsOf({
  selector,
  lookbackHours,
  maxLines,
  mapping,
}: Settings): Partial<Record<keyof Settings, string>> {
  const positive = (value: unknown, name: string): string | undefined =>
    isBlank(value) || Number(value) > 0
      ? undefined
      : `${name} must be a number above 0. Leave it empty for the default.`;
  return {
    selector:
      isBlank(selector) || String(selector).trim().startsWith('{')
        ? undefined
        : `The selector must be LogQL, such as ${DEFAULT_SETTINGS.selector}.`,
    lookbackHours: positive(lookbackHours, 'Hours to look around'),
    maxLines: positive(maxLines, 'The line budget'),
    mapping: readMapping(mapping).problem,
  };
}

/** The settings with their defaults. Throws if one is wrong. */
export function checkSettings(settings: Settings): CheckedSettings {
  const problem = Object.values(problemsOf(settings)).find(Boolean);
  if (problem) {
    throw new Error(`${problem} Change it in this data source's settings.`);
  }
  return {
    selector: settings.selector || DEFAULT_SETTINGS.selector,
    lookbackMs: Number(settings.lookbackHours || DEFAULT_SETTINGS.lookbackHours) * 3_600_000,
    budget: Number(settings.maxLines || DEFAULT_SETTINGS.maxLines),
    mapping: readMapping(settings.mapping).mapping,
  };
}
