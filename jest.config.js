process.env.TZ = 'UTC';

module.exports = {
  roots: ['<rootDir>'],
  testMatch: ['**/*.test.ts', '**/*.test.tsx'],
  modulePathIgnorePatterns: ['<rootDir>/(build|dist|dist-explore|release)/'],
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
