import { expect, test } from '@grafana/plugin-e2e';

interface Rules {
  data: { groups: Array<{ rules: Array<{ alerts?: Array<{ state: string; labels: Record<string, string> }> }> }> };
}

// The rule is evaluated every 5 minutes.
const WAIT_MS = 6 * 60_000;

// MemberSync is stalled for the demo's first seven minutes, and stalls again before the alert has stopped firing.
test('the alert fires for the stalled job, and for no other', async ({ request }) => {
  test.setTimeout(WAIT_MS + 30_000);
  const firing = async (): Promise<string[]> => {
    const rules: Rules = await (await request.get('/api/prometheus/grafana/api/v1/rules')).json();
    const alerts = rules.data.groups.flatMap((group) => group.rules.flatMap((rule) => rule.alerts ?? []));
    return alerts.filter(({ state }) => /^(Alerting|Recovering)/.test(state)).map(({ labels }) => labels.job_function);
  };
  await expect.poll(firing, { timeout: WAIT_MS }).toEqual(['syncMembers']);
});
