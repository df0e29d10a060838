import { batchJob } from './batchJob';
import { checkout } from './checkout';
import type { Chunk, LogEntry, LogStore } from './entry';
import { districtSync, onboarding } from './mixed/showcase';
import { monthOfNights, NIGHTS } from './month';
import { otelRequest } from './otel';
import { photoBackup } from './photoBackup';
import { between, fraction } from './random';
import { shopRequest } from './shop';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** Four lookups, of which the third fails. */
export function companyLookup(start: number): LogEntry[] {
  return batchJob({
    start,
    items: 4,
    service: 'sovdev-test-company-lookup',
    name: 'CompanyLookupBatch',
    functionName: 'batchLookup',
    itemId: (item) => String(900_000_000 + item * 101),
    calls: [
      {
        functionName: 'lookupCompany',
        peer: 'SYS1234567',
        key: 'organisasjonsnummer',
        response: (id) => ({ navn: `EKSEMPEL ${id.slice(-1)} AS`, organisasjonsform: 'Aksjeselskap' }),
      },
    ],
    failures: [3],
    error: () => 'HTTP 404: no such company',
    pace: 180,
  });
}

/** 1,000 items in about 7.5 minutes: 3,002 lines. Five fail, and from item 600 on it gets slower. */
export function customerEnrichment(start: number): LogEntry[] {
  return batchJob({
    start,
    items: 1000,
    dialect: 'snake',
    failures: [17, 241, 242, 518, 877],
    error: (item) => (item === 518 ? 'HTTP 422: postcode is missing' : 'HTTP 503: upstream unavailable'),
    pace: (item) => 250 + Math.min(600, Math.max(0, item - 600) * 4),
  });
}

/** Goes silent at item 17 of 50, whose second call gets no response. */
export function memberSync(start: number): LogEntry[] {
  return batchJob({
    start,
    items: 50,
    stopAfter: 17,
    dialect: 'camel',
    service: 'sovdev-test-members',
    name: 'MemberSync',
    functionName: 'syncMembers',
    itemId: (item) => `member-${1000 + item}`,
    calls: [
      { functionName: 'readMember', peer: 'SYS3000001', key: 'memberId' },
      { functionName: 'updateMember', peer: 'SYS3000002', key: 'memberId' },
    ],
    pace: 1500,
  }).slice(0, -1);
}

/** 400 parcels in a minute. The carrier refuses all that go to one region, and heavy ones are slow. */
export function parcelDispatch(start: number): LogEntry[] {
  const regionOf = (item: number): string => ['isles', 'north', 'east', 'west', 'south'][between(1, item, 0, 4)];
  const weightOf = (item: number): number => Math.ceil(fraction(2, item) ** 3 * 30);
  return batchJob({
    start,
    items: 400,
    service: 'sovdev-test-parcels',
    name: 'ParcelDispatch',
    functionName: 'dispatchParcels',
    itemId: (item) => `parcel-${7000 + item}`,
    calls: [
      {
        functionName: 'bookCarrier',
        peer: 'SYS7000001',
        key: 'parcelId',
        input: (item) => ({
          where: { region: regionOf(item), postcode: String(between(3, item, 1000, 9999)) },
          weightKg: weightOf(item),
          express: fraction(4, item) < 0.3,
        }),
      },
    ],
    failures: Array.from({ length: 400 }, (_, i) => i + 1).filter((item) => regionOf(item) === 'isles'),
    error: () => 'HTTP 500: could not price the shipment',
    pace: (item) => (weightOf(item) > 20 ? 600 : 90),
  });
}

/** Of every 45 runs, one never starts and one gives up at its third invoice. */
function invoiceExport(start: number, number: number): LogEntry[] {
  const fails = number % 45 === 42;
  const entries = batchJob({
    start,
    items: fails ? 3 : 5 + (number % 4),
    service: 'sovdev-test-billing',
    name: 'InvoiceExport',
    functionName: 'exportInvoices',
    itemId: (item) => `invoice-${number * 10 + item}`,
    calls: [{ functionName: 'postInvoice', peer: 'SYS5000001', key: 'invoiceId' }],
    failures: fails ? [3] : [],
    error: () => 'HTTP 401: the token has expired',
    endStatus: fails ? 'Failed' : 'Completed',
    pace: 1800,
  });
  return number % 45 === 37 ? [] : entries;
}

function stockCount(start: number): LogEntry[] {
  return batchJob({
    start,
    items: 6,
    service: 'sovdev-test-stock',
    name: 'StockCount',
    functionName: 'countStock',
    itemId: (item) => `depot-${item}`,
    calls: [{ functionName: 'readDepot', peer: 'SYS6000001', key: 'depotId' }],
    pace: 5000,
  });
}

interface Schedule {
  /** How long before the demo's start the first run began. */
  readonly lead: number;
  /** A run is over before the next begins. */
  readonly period: number;
  /** Runs are numbered from 1. */
  readonly run: (start: number, number: number) => LogEntry[];
}

const SCHEDULES: readonly Schedule[] = [
  { lead: 13 * MINUTE, period: 7 * MINUTE, run: companyLookup },
  { lead: 13 * MINUTE, period: 8 * MINUTE, run: customerEnrichment },
  { lead: 7 * MINUTE, period: 14 * MINUTE, run: memberSync },
  { lead: 6 * MINUTE, period: 15 * MINUTE, run: parcelDispatch },
  { lead: 12 * MINUTE, period: 10 * MINUTE, run: onboarding },
  { lead: 11 * MINUTE, period: 12 * MINUTE, run: districtSync },
  { lead: 360.5 * MINUTE, period: MINUTE, run: invoiceExport },
  { lead: 361.25 * MINUTE, period: 2 * MINUTE, run: stockCount },
  { lead: 14 * MINUTE, period: 3.5 * MINUTE, run: checkout },
  { lead: 9 * MINUTE, period: 45 * SECOND, run: shopRequest },
  { lead: 9 * MINUTE, period: 100 * SECOND, run: otelRequest },
  { lead: 13 * MINUTE, period: 4 * MINUTE, run: photoBackup },
];

/** How far back the demo has every workload. The two jobs that run on a beat go back six hours, and three nightly ones a month. */
export const HISTORY_MS = 14 * MINUTE;

/**
 * Every demo workload, repeating for ever. At `startedAt` one large job is under way and another job has stalled.
 * The store holds the future too: whoever reads it stops at the present.
 */
export function liveDemo(startedAt: number): LogStore {
  // The last night is over before the other workloads begin.
  const lastNight = Math.floor((startedAt - 11 * HOUR) / DAY) * DAY + 2 * HOUR;
  const month = monthOfNights(lastNight - (NIGHTS - 1) * DAY);
  return {
    *chunks(from: number, to: number): Iterable<Chunk> {
      yield* month.chunks(from, to);
      for (const { lead, period, run } of SCHEDULES) {
        const first = startedAt - lead;
        for (let index = Math.max(0, Math.floor((from - first) / period)); first + index * period < to; index++) {
          const start = first + index * period;
          yield { from: start, to: start + period, entries: () => run(start, index + 1) };
        }
      }
    },
  };
}
