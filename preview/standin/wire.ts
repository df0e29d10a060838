/** The bodies of Grafana's `POST /api/ds/query`, as far as Loki queries use them. */

export interface WireQuery {
  readonly refId: string;
  readonly expr?: string;
  /** `range` (the default), `instant`, or the stand-in's own `FIXED_FRAMES`. */
  readonly queryType?: string;
  readonly maxLines?: number;
  /** `backward` (the default), `forward` or `scan`. */
  readonly direction?: string;
  /** Between the points of a metric query over a range, such as `15s`. The default is `intervalMs`. */
  readonly step?: string;
  readonly intervalMs?: number;
}

export interface WireRequest {
  /** Epoch milliseconds. */
  readonly from: string | number;
  readonly to: string | number;
  readonly queries: readonly WireQuery[];
}

export interface WireFrame {
  readonly schema: {
    readonly refId?: string;
    readonly meta?: Readonly<Record<string, unknown>>;
    readonly fields: ReadonlyArray<{
      readonly name: string;
      readonly type: string;
      readonly config?: object;
      readonly labels?: Readonly<Record<string, string>>;
    }>;
  };
  readonly data: { readonly values: unknown[][]; readonly nanos?: Array<number[] | null> };
}

export interface WireResult {
  readonly status: number;
  readonly frames: WireFrame[];
  readonly error?: string;
}

export interface WireReply {
  readonly results: Record<string, WireResult>;
}

/** A query type that Loki does not have. It returns frames given beforehand, as another data source would. */
export const FIXED_FRAMES = 'fixedFrames';
