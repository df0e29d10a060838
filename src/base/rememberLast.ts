/** Neighbouring lines mostly repeat a value. Giving them the same string makes every later comparison immediate. */
export function rememberingLast(read: (value: unknown) => string): (value: unknown) => string {
  let [last, result]: [unknown, string] = [undefined, read(undefined)];
  return (value) => {
    if (value !== last && value !== undefined) {
      last = value;
      result = read(value);
    }
    return value === undefined ? '' : result;
  };
}
