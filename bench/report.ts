export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export interface Figure {
  readonly what: string;
  readonly value: number;
  /** From the same run. */
  readonly baseline: number;
  readonly unit: 'ms' | 'MB';
  /** The most that `value` should be, in times the baseline. */
  readonly target?: number;
}

const round = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en-US');

/** Prints Markdown, so that the figures can go into docs/performance.md as they are. */
export function report(title: string, baselineName: string, figures: readonly Figure[]): void {
  const rows = figures.map(({ what, value, baseline, unit, target }) => {
    const verdict = target === undefined ? '' : `${target}${value <= target * baseline ? '' : ', missed'}`;
    return `| ${what} | ${round(value)} ${unit} | ${round(baseline)} ${unit} | ${(value / baseline).toFixed(2)} | ${verdict} |`;
  });
  console.log(
    [
      `### ${title}`,
      '',
      `| | Ours | ${baselineName} | Ratio | Target |`,
      '| --- | --- | --- | --- | --- |',
      ...rows,
      '',
    ].join('\n')
  );
}
