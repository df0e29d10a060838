/** Remembers a figure for as long as its span lives. Once its forest is built, only a done item's `parent` changes. */
export function perSpan<S extends object, T>(compute: (span: S) => T): (span: S) => T {
  const known = new WeakMap<S, T>();
  return (span) => {
    if (!known.has(span)) {
      known.set(span, compute(span));
    }
    return known.get(span) as T;
  };
}
