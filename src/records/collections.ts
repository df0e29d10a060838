/** As `push`, but returns the list. Most lists hold one or two, and `push` would reserve room for seventeen. */
export function append<T>(list: T[] | undefined, value: T): T[] {
  if (list === undefined || list.length === 0) {
    return [value];
  }
  if (list.length === 1) {
    return [list[0], value];
  }
  list.push(value);
  return list;
}

export function addTo<K, T>(groups: Map<K, T[]>, key: K, value: T): void {
  const group = groups.get(key);
  if (group !== undefined && group.length > 1) {
    group.push(value);
  } else {
    groups.set(key, append(group, value));
  }
}

export function groupBy<K, T>(values: Iterable<T>, keyOf: (value: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const value of values) {
    addTo(groups, keyOf(value), value);
  }
  return groups;
}
