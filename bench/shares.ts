import { formatCount } from '../src/base/text/notice';

/** The seeds that the command line asks for, by their number and the first. */
export function seedsOfArguments(noun: string, usual = 1000): number[] {
  const [count = usual, first = 1] = process.argv.slice(2).map(Number);
  if (![count, first].every((number) => Number.isSafeInteger(number) && number > 0)) {
    console.error(`Give the number of ${noun}, and the first seed, as whole numbers from 1.`);
    process.exit(2);
  }
  return Array.from({ length: count }, (_, i) => first + i);
}

export const share = (results: readonly boolean[]): number => results.filter(Boolean).length / results.length;

/** Prints the share of the results that are true, and returns it. */
export function say(what: string, results: readonly boolean[]): number {
  console.log(`${what.padEnd(52)}${(100 * share(results) || 0).toFixed(1)}% of ${formatCount(results.length)}`);
  return share(results);
}
