import grafana from '@grafana/eslint-config';

/** Which of our folders each folder of src/ may import. */
const MAY_IMPORT = {
  records: [],
  spans: ['records'],
  insights: ['records', 'spans'],
  rows: ['records', 'spans', 'insights'],
  loki: ['records'],
  options: ['records', 'spans', 'rows'],
  panel: ['records', 'spans', 'insights', 'rows', 'loki', 'options'],
  explore: ['records', 'spans', 'loki'],
  cli: ['records', 'spans', 'insights'],
};
const PURE = ['records', 'spans', 'insights', 'rows'];

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const barred = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...barred, 'preview', 'demo'].join('|')})/`,
      message: `src/${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  const pure = PURE.includes(folder);
  if (pure) {
    patterns.push({ regex: '^(react|@grafana/|@emotion/|node:)', message: `src/${folder} runs anywhere.` });
  }
  return {
    files: [`src/${folder}/**`],
    ignores: ['**/*.test.*'],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(pure && { 'no-restricted-globals': ['error', 'window', 'document', 'process'] }),
    },
  };
});

export default [
  { ignores: ['dist/', 'dist-explore/', 'build/', 'release/', 'test-results/', 'playwright-report/'] },
  ...grafana,
  { rules: { 'react/prop-types': 'off' } },
  {
    files: ['**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'react/react-in-jsx-scope': 'off',
    },
  },
  ...layers,
];
