process.env.TZ = 'UTC';

module.exports = {
  roots: ['<rootDir>'],
  testMatch: ['**/*.test.ts', '**/*.test.tsx'],
  modulePathIgnorePatterns: ['<rootDir>/(build|dist|dist-explore|release)/'],
  // Jest's own choice leaves a core free, which on two cores is half of them.
  maxWorkers: '100%',
  // In jest's sandbox each use of a global is a call through a proxy, which doubles the time of tests that compute a lot.
  // A module cannot declare a name that is listed here, so String and Number are not: the LogQL grammar has both.
  sandboxInjectedGlobals: ['Array', 'BigInt', 'JSON', 'Math', 'Object'],
  transform: {
    '^.+\\.(m?js|tsx?)$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', tsx: true },
          transform: { react: { runtime: 'automatic' } },
        },
      },
    ],
  },
  // Grafana's packages depend on a few that ship only as ES modules.
  transformIgnorePatterns: [
    'node_modules/(?!.*\\.mjs$|marked|d3|internmap|ol/|uuid|react-calendar|get-user-locale|memoize|mimic-function|@wojtekmaj)',
  ],
};
