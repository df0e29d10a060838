import { expect, test } from '@grafana/plugin-e2e';

interface Rules {
  data: { groups: Array<{ rules: Array<{ alerts?: Array<{ state: string; labels: Record<string, string> }> }> }> };
}

// MemberSync is stalled for the demo's first seven minutes, and then starts again.
test('the alert fires for the stalled job, and for no other', async ({ request }) => {
  const firing = async (): Promise<string[]> => {
    const rules: Rules = await (await request.get('/api/prometheus/grafana/api/v1/rules')).json();
    const alerts = rules.data.groups.flatMap((group) => group.rules.flatMap((rule) => rule.alerts ?? []));
    return alerts.filter(({ state }) => state === 'Alerting').map(({ labels }) => labels.job_function);
  };
  await expect.poll(firing, { timeout: 110_000 }).toEqual(['syncMembers']);
});
