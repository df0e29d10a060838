// The build adds exports to plugin.ts for the chunks (scripts/sharedScope.js). Grafana is to see only this one.
export { plugin } from './plugin';
