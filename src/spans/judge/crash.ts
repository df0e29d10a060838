import type { LogRecord } from '../../formats/record/logRecord';
import { reportsDeath } from '../../input/continuation';

/** The second form is what remains when there is no memory left to print the first. */
const UNCAUGHT = /^Exception(?:: [\w.]{1,200} thrown from the UncaughtExceptionHandler)? in thread "([^"\n]{1,200})"/m;
/** Python's trace begins in the script itself, and Node.js signs off with its version. */
const EXITS = /^Traceback .{0,30}\n +File .{1,300}, in (?:<module>|_run_module_as_main)|^Node\.js v\d/m;
/** Below such a line, a trace is of an exception that the program caught and logged. */
const CAUGHT = /^.{0,300}\b(?:err|warn|crit|exception|fail)/i;

/** A shell says that the process has died. */
export const isDeath = ({ level, message }: LogRecord): boolean => level === 'fatal' && reportsDeath(message);

/**
 * The thread that an uncaught error has ended, as Java tells it in the line or below it, or `main` where the whole process
 * has died, as a shell, Python or Node.js tells it. Empty if there is none.
 */
export const deadThreadOf = (line: LogRecord): string =>
  isDeath(line) || (line.isError && EXITS.test(line.message) && !CAUGHT.test(line.raw.text))
    ? 'main'
    : (line.message.includes(' in thread "') && UNCAUGHT.exec(line.message)?.[1]) || '';
