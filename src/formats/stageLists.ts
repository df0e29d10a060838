/** LogQL stages, each a query of its own, that together pick a format's lines about runs, and its errors. */
export interface Stages {
  readonly status: readonly string[];
  readonly errors: readonly string[];
}
