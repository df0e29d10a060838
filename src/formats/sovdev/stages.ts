import { lineContains, quote } from '../../base/text/logqlText';
import type { RawLine } from '../../input/rawLine';
import type { Stages } from '../record/event';

const FAILED_OUTCOME = `response_json=~${quote('.*"outcome": ?"(fail|error).*')} or response_json_outcome=~"(fail|error).*"`;

/** The stages that pick sovdev's status lines and its errors: first where the fields are labels, then in JSON lines. */
export const EVERY_FORM: Stages = {
  status: ['| log_type="job.status" or logType="job.status"', lineContains(['job.status'])],
  errors: [
    `| exception_type!="" or exceptionType!="" or detected_level=~"error|fatal|critical" or ${FAILED_OUTCOME}`,
    `|~ ${quote('"exception|"level": ?"(error|fatal)"|"outcome\\\\?": ?\\\\?"(fail|error)')}`,
  ],
};

export const PROGRESS_STAGES = ['| log_type="job.progress" or logType="job.progress"', lineContains(['job.progress'])];

/** Those for the forms in which the sample has sovdev lines. */
export function sovdevStages(sample: readonly RawLine[]): Stages {
  const hasLabels = (line: RawLine): boolean => (line.labels.log_type ?? line.labels.logType) !== undefined;
  const forms = [sample.some(hasLabels), sample.some((line) => !hasLabels(line) && /"log(_t|T)ype"/.test(line.text))];
  const inSample = (_: string, form: number): boolean => forms[form];
  return { status: EVERY_FORM.status.filter(inSample), errors: EVERY_FORM.errors.filter(inSample) };
}

/** Labels that only failures have, so that a sample may lack them. */
export const RARE_LABELS = ['exception_type', 'exception_message', 'exceptionType', 'exceptionMessage'];

/** A call has its item's id in its input, and often not in its message. */
export const PAYLOAD_LABELS = ['input_json', 'inputJSON'];
