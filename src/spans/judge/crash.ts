import type { LogRecord } from '../../formats/record/logRecord';
import { reportsDeath } from '../../input/continuation';

/** The second form is what remains when there is no memory left to print the first. */
const UNCAUGHT = /^Exception(?:: [\w.]{1,200} thrown from the UncaughtExceptionHandler)? in thread "([^"\n]{1,200})"/m;

/** A shell says that the process has died. */
export const isDeath = ({ level, message }: LogRecord): boolean => level === 'fatal' && reportsDeath(message);

/**
 * The thread that an uncaught error has ended, as Java tells it in the line or below it, or `main` where the whole process
 * has died. Empty if there is none.
 */
export const deadThreadOf = (line: LogRecord): string =>
  isDeath(line) ? 'main' : (line.message.includes(' in thread "') && UNCAUGHT.exec(line.message)?.[1]) || '';
