import type { Mapping } from '../mapping';

/** A format that is recognised with no configuration: a mapping, as a user could write it, with `patterns` or `when`. */
export interface BuiltInFormat {
  /** For `format` in a mapping, and the name of its folder of samples. Stored in dashboards, so it never changes. */
  readonly name: string;
  readonly title: string;
  readonly mapping: Mapping;
}
