import { FORMAT_NAMES, FORMAT_TITLES, type FormatName } from '../formatNames';
import type { Mapping } from '../mapping';
import { activeJob } from './activeJob';
import { airflow } from './airflow';
import { appInsights } from './appInsights';
import { celery } from './celery';
import { controllerRuntime } from './controllerRuntime';
import { dbt } from './dbt';
import { envoy } from './envoy';
import { githubActions } from './githubActions';
import { goTest } from './goTest';
import { lambda } from './lambda';
import { openStack } from './openStack';
import { sidekiq } from './sidekiq';
import { springBatch } from './springBatch';

/** Each is a mapping as a user could write it, which knows its lines by `patterns` or `when`. */
const MAPPINGS: Record<FormatName, Mapping> = {
  airflow,
  dbt,
  'spring-batch': springBatch,
  'go-test': goTest,
  'github-actions': githubActions,
  celery,
  sidekiq,
  'active-job': activeJob,
  lambda,
  'controller-runtime': controllerRuntime,
  openstack: openStack,
  envoy,
  'app-insights': appInsights,
};

export const BUILT_IN = FORMAT_NAMES.map((name) => ({ name, title: FORMAT_TITLES[name], mapping: MAPPINGS[name] }));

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
