import { addTo } from '../../../../base/work/collections';
import type { LogRecord } from '../../../../formats/record/logRecord';
import { givesUp } from '../../../../formats/record/statusWords';
import { attemptOf, inputIdentity } from '../../../model/compareLines';
import type { CallLines } from './waiting';

const keyOf = (line: LogRecord): string => `${attemptOf(line)} ${inputIdentity(line)}`;

/** The attempts at one function's calls that their caller gave up on, and whose answers may yet come. */
export class Abandoned {
  private readonly owed = new Map<string, CallLines[]>();
  /** A retry that has taken a success which may have been owed to the attempt before it. */
  private readonly hasty = new Map<string, CallLines>();

  /** Takes note of how a call has ended. `isTold`: its input or its ids tell its answer from other calls'. */
  note(call: CallLines, answer: LogRecord, isTold: () => boolean): void {
    if (answer.isError && givesUp(answer) && isTold()) {
      addTo(this.owed, keyOf(call.lines[0]), call);
    } else if (this.owed.size > 0 && !answer.isError) {
      this.hasty.set(keyOf(call.lines[0]), call);
    }
  }

  /** Takes the line if it is such an answer, and none of the `waiting` calls has asked the same. */
  take(line: LogRecord, waiting: readonly CallLines[]): boolean {
    const key = this.owed.size > 0 ? keyOf(line) : '';
    const [owed, retry] = [this.owed.get(key), this.hasty.get(key)];
    if (
      !owed?.length ||
      waiting.some(({ lines }) => keyOf(lines[0]) === key) ||
      (line.isError && !(retry && givesUp(line)))
    ) {
      return false;
    }
    this.hasty.delete(key);
    // Only its caller gives up on the retry, so the success that it took was the late answer.
    owed.shift()?.lines.push(retry && line.isError ? retry.lines.splice(-1, 1, line)[0] : line);
    if (retry && line.isError) {
      retry.answer = line;
      owed.push(retry);
    }
    return true;
  }
}
