import { excerpt, formatCount, plural } from '../../base/text/notice';
import { formatDuration } from '../../base/time/duration';
import type { Finding } from './compare';
import type { Analysis, Group } from './findings';
import { PEER, RETRY } from './traits';

/** A sentence in pieces, of which those that came from the logs are marked, so that each medium can set them apart. */
export type Words = ReadonlyArray<string | { readonly code: string }>;

export const plainText = (words: Words): string =>
  words.map((part) => (typeof part === 'string' ? part : part.code)).join('');

export type TimeWriter = (ms: number) => string;

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** And not in kbytes, MBytes or megabytes. */
const isInBytes = (field: string): boolean =>
  /bytes$/i.test(field) &&
  !/((^|[._])[kmgt]i?|kilo|mega|giga|kibi|mebi)_?bytes$/i.test(field) &&
  !/[KMGT]i?[Bb]ytes$/.test(field);

function amount(limit: number, field: string): string {
  const power = isInBytes(field) && limit >= 1000 ? Math.min(4, Math.floor(Math.log10(limit) / 3)) : 0;
  return power > 0
    ? `${Number((limit / 1000 ** power).toPrecision(6))} ${BYTE_UNITS[power]}`
    : Number.isInteger(limit) && !/year/i.test(field)
      ? formatCount(limit)
      : String(limit);
}

/** "`where.region` = isles", "`size` above 5,000", "between 02:10:00 and 02:14:00" */
export function traitWords({ claim, field, responseOf, isStep }: Finding, writeTime: TimeWriter): Words {
  if (isStep) {
    return field === RETRY ? ['there is a retry'] : ['there is a call to ', { code: excerpt(field) }];
  }
  const name: Words = [
    field === PEER ? 'the peer' : { code: excerpt(field || 'the input', 80) },
    ...(responseOf ? [' from ', { code: excerpt(responseOf) }] : []),
  ];
  switch (claim.kind) {
    case 'time':
      return [`started between ${writeTime(claim.fromMs)} and ${writeTime(claim.toMs)}`];
    case 'value':
      return claim.value === undefined
        ? [...name, ' is missing']
        : [...name, field === PEER ? ' is ' : ' = ', { code: excerpt(claim.value, 80) }];
    default:
      return [...name, ` ${claim.kind} ${amount(claim.limit, field)}`];
  }
}

/** "in 80 of 80 failed items, and in 0 of the 320 others" */
function countWords(
  { hits, of, otherHits, ofOthers, amongCallsOf, claim }: Finding,
  { kind }: Group,
  noun: string
): Words {
  const lead = claim.kind === 'time' ? '' : 'in ';
  const counts = `${lead}${formatCount(hits)} of ${plural(of, `${kind} ${noun}`)}, and ${lead}${formatCount(otherHits)} of the ${plural(ofOthers, 'other')}`;
  return amongCallsOf ? [`${counts} that call `, { code: excerpt(amongCallsOf) }] : [counts];
}

export function findingWords(finding: Finding, group: Group, { noun }: Analysis, writeTime: TimeWriter): Words {
  const [trait, counts] = [traitWords(finding, writeTime), countWords(finding, group, noun)];
  return finding.claim.kind === 'time' ? [...counts, ' ', ...trait] : [...trait, ' ', ...counts];
}

export function groupWords({ kind, cause, aboveMs = 0, spans }: Group, { noun }: Analysis): Words {
  return kind === 'failed'
    ? [`${formatCount(spans.length)} × `, { code: cause }]
    : [`${plural(spans.length, noun)} that did not fail took over ${formatDuration(aboveMs)}`];
}

/** With fewer, only a trait that they all have and that is rare among many others passes. */
const FEW = 5;

export const nothingText = ({ spans }: Group): string =>
  spans.length < FEW
    ? 'Nothing stands out, but they are too few to tell.'
    : 'Nothing stands out beyond chance in the whole values of their fields, their peers or their times.';

/** What it rests on and leaves out, where that is not all. */
export function basisText({ isPartial, count, noun, otherCauses }: Analysis): string {
  const loaded = `This rests on the ${plural(count, noun)} that are loaded. The rest may differ, and stretches of time are not tested.`;
  const causes = `${plural(otherCauses, 'rarer cause')} not compared.`;
  return [isPartial && loaded, otherCauses > 0 && causes].filter(Boolean).join(' ');
}
