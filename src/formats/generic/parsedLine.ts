import { type Fields, toText } from '../../base/json/json';
import { firstLine } from '../../base/text/firstLine';
import type { Unwrapped } from '../../input/rawLine';
import { withoutEscapes } from '../../input/unwrap';
import { type FieldKey, type Mapping, OWN_FORMAT } from '../mapping';
import type { Choice, Chooser } from '../mapping/choose';
import type { CompiledMapping } from '../mapping/compile';
import type { LineEvent } from '../record/event';
import { readUsual, type Shape, type UsualPath } from './usualReader';

/** A line with the fields that its syntax gives. */
export interface LineFields {
  readonly line: Unwrapped;
  readonly fields: Fields;
  /** `records` come as fields with no text: a file's objects, or the rows of a table. */
  readonly syntax: 'JSON' | 'records' | 'logfmt' | 'plain text';
  /** Its first line, less any JSON at the end of that, and the lines that were joined to it. */
  readonly head: string;
  readonly tail: string;
  /** All of its first line, which patterns are tried on. */
  readonly first: string;
}

const ID_KEYS = new Set<FieldKey>(['traceIdField', 'spanIdField', 'parentSpanIdField']);
const COMMON_WORDS = new Set(['name', 'target', 'job', 'date', 'start_time', 'end_time']);

/** In a sentence, a pair such as `name=Ada` tells of its subject, and not of the line. A label does. */
const notJustWords = (paths: readonly UsualPath[], labels: Fields): UsualPath[] =>
  paths.filter(({ path }) => !COMMON_WORDS.has(path) || labels[path] !== undefined);

/** A line of any other format than sovdev's, once it is known what describes it, and with what that takes from it. */
export class ParsedLine {
  readonly description: CompiledMapping;
  readonly by: Choice['by'];
  readonly fields: Fields;
  readonly shape: Shape;
  readonly message: string;
  readonly event: LineEvent | undefined;
  readonly isText: boolean;
  /** A pattern has fitted it. */
  readonly fitsPattern: boolean;
  /** Where it is text in some layout: the text in which to look for a level. */
  readonly laidOut: string | undefined;
  private readonly overrides: CompiledMapping | undefined;

  constructor(
    readonly found: LineFields,
    { choose, overrides }: Chooser,
    shapeOf: (fields: Fields) => Shape
  ) {
    const { syntax, head } = found;
    const shape = shapeOf(found.fields);
    const { messageField, levelField, traceIdField } = shape.paths;
    this.isText = syntax === 'plain text';
    const message = this.isText ? head : withoutEscapes(toText(readUsual(found.fields, messageField)));
    // A table with no level and no id of its own only carries lines of text, as an export with more columns does.
    const carriesText = syntax === 'records' && levelField.length + traceIdField.length === 0;
    const text = carriesText ? firstLine(message) : syntax === 'JSON' ? '' : found.first;
    const choice = choose({ fields: found.fields, message }, text, shape);
    this.description = choice.description;
    this.by = choice.by;
    this.fields = choice.fields;
    this.shape = choice.fields === found.fields ? shape : shapeOf(choice.fields);
    this.overrides = choice.by === 'built in' ? overrides : undefined;
    this.message = withoutEscapes(toText(this.overrides?.readers.messageField?.(choice.fields))) || choice.message;
    this.event = this.isDescribed
      ? this.description.readEvent?.(choice.fields, choice.rule, choice.message)
      : undefined;
    this.fitsPattern = choice.fitsPattern;
    this.laidOut = carriesText ? text : this.isText || this.fitsPattern ? head : undefined;
  }

  get isDescribed(): boolean {
    return this.by !== 'usual names';
  }

  /** Whether the user's mapping, if there is one, is meant for this line. */
  get isMapped(): boolean {
    return this.isDescribed || !this.description.mapping.traceIdField;
  }

  /** The mapping that says where this field is, and how it is read: the user's goes before a detected format. */
  mappingOf(key: FieldKey): Mapping {
    return this.overrides?.readers[key]?.(this.fields) === undefined
      ? this.description.mapping
      : this.overrides.mapping;
  }

  /** The value where the mapping says that it is. */
  mapped(key: FieldKey): unknown {
    return this.overrides?.readers[key]?.(this.fields) ?? this.description.readers[key]?.(this.fields);
  }

  /** The same, or else where it usually is. */
  get(key: FieldKey): unknown {
    const value = this.mapped(key);
    const paths = this.shape.paths[key];
    if (value !== undefined || paths.length === 0) {
      return value;
    }
    // A built-in format says where its service is. A `name` beside that is a logger's, or the subject's.
    const isKnown = key === 'serviceNameField' && this.description.title !== OWN_FORMAT;
    const labels = this.found.syntax === 'records' ? {} : this.found.line.labels;
    return readUsual(this.fields, this.isText || isKnown ? notJustWords(paths, labels) : paths, ID_KEYS.has(key));
  }
}
