import type { Labels } from '../../../demo/entry';
import type { Vector } from './vector';

/** All that an aggregation needs to know of a group's values. */
export interface Total {
  readonly labels: Labels;
  count: number;
  sum: number;
  min: number;
  max: number;
}

/** The groups of one moment. */
export class Totals {
  private readonly groups = new Map<string, Total>();

  add(key: string, labels: Labels, value: number): void {
    const total = this.groups.get(key);
    if (total) {
      total.count++;
      total.sum += value;
      total.min = Math.min(total.min, value);
      total.max = Math.max(total.max, value);
    } else {
      this.groups.set(key, { labels, count: 1, sum: value, min: value, max: value });
    }
  }

  toVector(valueOf: (total: Total) => number): Vector {
    return new Map([...this.groups].map(([key, total]) => [key, { labels: total.labels, value: valueOf(total) }]));
  }
}
