import type { CurrentUser } from '@grafana/data';
import { config } from '@grafana/runtime';

/** An Editor, unless the role is `viewer`. Of the two, only an Editor may use Explore. */
export function userWithRole(role: string | null): CurrentUser {
  return { ...config.bootData.user, permissions: role === 'viewer' ? {} : { 'datasources:explore': true } };
}
