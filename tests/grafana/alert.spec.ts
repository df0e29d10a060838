import { expect, test } from '@grafana/plugin-e2e';
import type { APIRequestContext } from '@playwright/test';

interface Rule {
  name: string;
  alerts?: Array<{ state: string; labels: Record<string, string> }>;
}

// The rules are evaluated every 5 minutes.
const WAIT_MS = 6 * 60_000;

test.describe.configure({ timeout: WAIT_MS + 30_000 });

/** The jobs for which a rule fires. */
async function firing(request: APIRequestContext, title: RegExp): Promise<string[]> {
  const reply = await request.get('/api/prometheus/grafana/api/v1/rules');
  const { data }: { data: { groups: Array<{ rules: Rule[] }> } } = await reply.json();
  const rule = data.groups.flatMap(({ rules }) => rules).find(({ name }) => title.test(name));
  const alerts = rule?.alerts?.filter(({ state }) => /^(Alerting|Recovering)/.test(state)) ?? [];
  return alerts.map(({ labels }) => labels.job_function);
}

// MemberSync is stalled for the demo's first seven minutes, and stalls again before the alert has stopped firing.
test('an alert fires for the stalled job, and for no other', async ({ request }) => {
  await expect.poll(() => firing(request, /has stalled/), { timeout: WAIT_MS }).toEqual(['syncMembers']);
});

test('an alert fires for a job with failed items', async ({ request }) => {
  await expect.poll(() => firing(request, /has failed/), { timeout: WAIT_MS }).toContain('batchLookup');
});
