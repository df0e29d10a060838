// Grafana's packages read these as they load.
window.__grafana_public_path__ = 'public/';
window.grafanaBootData = {
  settings: {
    // Grafana's default root_url, whatever address it is reached at.
    appUrl: 'http://localhost:3000/',
    appSubUrl: new URL(document.baseURI).pathname.slice(0, -1),
    exploreEnabled: true,
    featureToggles: {},
    panels: { 'sovdev-waterfall-panel': { id: 'sovdev-waterfall-panel' } },
  },
  user: { orgId: 1, language: 'en-US', timezone: 'browser', weekStart: 'browser' },
  navTree: [],
  assets: {},
};
