/** Joins readers into one, which gives the first result that is not undefined. */
export function firstResult<A, T>(readers: ReadonlyArray<(input: A) => T | undefined>): (input: A) => T | undefined {
  return (input) => {
    for (const read of readers) {
      const result = read(input);
      if (result !== undefined) {
        return result;
      }
    }
    return undefined;
  };
}
