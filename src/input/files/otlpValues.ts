import { asList, type Fields, isObject, MAX_DEPTH, own, toText } from '../../base/json/json';

export interface KeyValue {
  readonly key: string;
  readonly value: unknown;
}

const snakeNames = new Map<string, string>();

/** A member of an OTLP message. Protobuf's JSON printers write either `spanId` or `span_id`. */
export function member(message: unknown, name: string): unknown {
  if (!isObject(message)) {
    return undefined;
  }
  let snake = snakeNames.get(name);
  if (snake === undefined) {
    snakeNames.set(name, (snake = name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)));
  }
  return own(message, name) ?? own(message, snake);
}

export function listOf(message: unknown, name: string): readonly unknown[] {
  return asList(member(message, name));
}

function integerOf(value: unknown): unknown {
  return typeof value === 'string' && value !== '' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** An `AnyValue` as the plain value that it stands for. */
export function plainValue(value: unknown, depth = 0): unknown {
  if (!isObject(value)) {
    return value ?? null;
  }
  const [kind] = Object.keys(value);
  const inner = value[kind] ?? null;
  if (depth >= MAX_DEPTH) {
    return toText(inner);
  }
  if (/^array_?value$/i.test(kind)) {
    return listOf(inner, 'values').map((item) => plainValue(item, depth + 1));
  }
  if (/^kvlist_?value$/i.test(kind)) {
    return toFields(keyValues(inner, 'values', depth + 1));
  }
  return /^int_?value$/i.test(kind) ? integerOf(inner) : inner;
}

export function keyValues(message: unknown, name = 'attributes', depth = 0): KeyValue[] {
  return listOf(message, name)
    .filter(isObject)
    .map(({ key, value }) => ({ key: toText(key), value: plainValue(value, depth) }));
}

function toFields(pairs: readonly KeyValue[]): Fields {
  return Object.fromEntries(pairs.map(({ key, value }) => [key, value]));
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** 8 or 16 bytes. OTLP asks for hex, but Tempo and protobuf's own printers write ids as base64. */
const BASE64_ID = /^(?:[\w+/-]{11}=|[\w+/-]{22}==)$/;

function base64ToHex(text: string): string {
  const digits = Array.from(text.replace(/=/g, '').replace(/-/g, '+').replace(/_/g, '/'));
  const bits = digits.map((digit) => BASE64.indexOf(digit).toString(2).padStart(6, '0')).join('');
  return bits.slice(0, bits.length & ~7).replace(/.{4}/g, (nibble) => parseInt(nibble, 2).toString(16));
}

/** A trace or span id as lower-case hex, or empty when it is unset. */
export function idOf(message: unknown, name: string): string {
  const text = toText(member(message, name));
  const id = BASE64_ID.test(text) ? base64ToHex(text) : /^[\da-f]+$/i.test(text) ? text.toLowerCase() : text;
  return /^0*$/.test(id) ? '' : id;
}

/** The number of an enum value, which is written as that number or by name, such as `SPAN_KIND_CLIENT`. */
export function enumOf(value: unknown, names: readonly string[]): number {
  const text = toText(value).toLowerCase();
  return Math.max(
    0,
    names.findIndex((name, index) => text === String(index) || text === name || text.endsWith(`_${name}`))
  );
}
