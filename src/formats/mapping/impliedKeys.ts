import { describesRuns, HEAD_THREAD, type LineRule, type Mapping } from '.';

/** The fields that captures fill. They have long names, since many lines have a label `job` that means something else. */
export const CAPTURES = { job: 'job_name', item: 'item_name', counter: 'item_number', total: 'item_total' } as const;

/** The captures that need no key, each with the key that it implies. */
export const IMPLIED = [
  ['job', 'jobNameField'],
  ['item', 'itemField'],
  ['total', 'totalField'],
] as const;
/** With no ids, only time and the thread tie an error to its item, and time parts one night's run from the next. */
const WITHOUT_IDS: Mapping = { threadField: HEAD_THREAD, runGapSeconds: 3600 };
const TRACE_CAPTURE = /<\w*(?:trace|request|correlation)_?id>/i;

/** Gives `<job>`, `<item>` and `<total>` their keys, in a mapping that does not say itself what ties lines together. */
export function withImpliedKeys(mapping: Mapping): Mapping {
  const { patterns, when, rules } = mapping;
  let text = JSON.stringify({ patterns, when, rules });
  const used = IMPLIED.filter(([name]) => text.includes(`<${name}>`));
  const isLinked = describesRuns(mapping) || mapping.traceIdField !== undefined || TRACE_CAPTURE.test(text);
  if (isLinked || used.every(([name]) => name === 'total')) {
    return mapping;
  }
  for (const [name] of used) {
    const field = CAPTURES[name];
    text = text.replaceAll(`<${name}>`, `<${field}>`).replace(new RegExp(`([{,])"${name}":`, 'g'), `$1"${field}":`);
  }
  const keys = Object.fromEntries(used.map(([name, key]) => [key, CAPTURES[name]]));
  const renamed = JSON.parse(text) as Mapping;
  const has = (part: unknown, name: keyof typeof CAPTURES): boolean =>
    JSON.stringify(part).includes(`<${CAPTURES[name]}>`);
  // A pattern, or a rule with no meaning, may name the item for a later rule. A call's end needs no capture at all.
  const mayBeOfPart =
    has([renamed.patterns, renamed.rules?.filter(({ means }) => !means)], 'item') || mapping.callKeyField !== undefined;
  const withSubjects = renamed.rules?.map((rule): LineRule => {
    const { match, means, set } = rule;
    // A failure that names nothing is of the item under way, or of the run if there is none.
    if (has(match, 'item') || (means === 'failed' && !has(match, 'job'))) {
      return { of: 'item', ...rule };
    }
    // If it could be an item's end, each item would wait for one.
    const endsRun = (means === 'fine' || means === 'ended') && !mayBeOfPart && !set?.[CAPTURES.item];
    return endsRun ? { of: 'job', ...rule } : rule;
  });
  return { ...keys, ...WITHOUT_IDS, ...mapping, ...renamed, rules: withSubjects };
}
