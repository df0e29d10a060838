import type { Mapping } from '../mapping';
import { activeJob } from './activeJob';
import { airflow } from './airflow';
import { appInsights } from './appInsights';
import { celery } from './celery';
import { controllerRuntime } from './controllerRuntime';
import { dbt } from './dbt';
import { envoy } from './envoy';
import type { BuiltInFormat } from './format';
import { githubActions } from './githubActions';
import { goTest } from './goTest';
import { lambda } from './lambda';
import { openStack } from './openStack';
import { sidekiq } from './sidekiq';
import { springBatch } from './springBatch';

/** In the order in which they are tried. */
export const BUILT_IN: readonly BuiltInFormat[] = [
  airflow,
  dbt,
  springBatch,
  goTest,
  githubActions,
  celery,
  sidekiq,
  activeJob,
  lambda,
  controllerRuntime,
  openStack,
  envoy,
  appInsights,
];

/** A mapping with the format that it names filled in. Its own patterns and rules go before the format's. */
export function withFormat({ format, ...own }: Mapping): Mapping {
  const base = BUILT_IN.find(({ name }) => name === format)?.mapping ?? {};
  const joined = <T>(first?: T[], then?: T[]): T[] | undefined =>
    first && then ? [...first, ...then] : (first ?? then);
  return {
    ...base,
    ...own,
    patterns: joined(own.patterns, base.patterns),
    when: joined(own.when, base.when),
    rules: joined(own.rules, base.rules),
  };
}
