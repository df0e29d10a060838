// Runs one small story through the OpenTelemetry SDK, pino and winston, and saves what each of them writes.
// Usage: node scripts/record-fixtures.mjs [FOLDER]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { SeverityNumber } from '@opentelemetry/api-logs';
import { JsonLogsSerializer, JsonTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import pino from 'pino';
import winston from 'winston';

const root = new URL('..', import.meta.url);
const folder = process.argv[2] ?? fileURLToPath(new URL('tests/fixtures/formats', root));

const spans = new InMemorySpanExporter();
const records = new InMemoryLogRecordExporter();
const written = { pino: '', winston: '' };

function sink(name) {
  return new Writable({
    write(chunk, _encoding, done) {
      written[name] += chunk;
      done();
    },
  });
}

/** The fields that OpenTelemetry's instrumentations of pino and winston add to a line. */
function correlation(span) {
  const context = span?.spanContext();
  return context && { trace_id: context.traceId, span_id: context.spanId, trace_flags: `0${context.traceFlags}` };
}

function startService(name) {
  const resource = resourceFromAttributes({ 'service.name': name, 'service.version': '2.4.0' });
  const tracer = new BasicTracerProvider({ resource, spanProcessors: [new SimpleSpanProcessor(spans)] }).getTracer(
    `${name}.http`,
    '1.0.0'
  );
  const processors = [new SimpleLogRecordProcessor({ exporter: records })];
  const otelLogger = new LoggerProvider({ resource, processors }).getLogger(`${name}.http`, '1.0.0');
  const pinoLogger = pino({ name, base: { pid: 1, hostname: `${name}-0` } }, sink('pino'));
  const winstonLogger = winston.createLogger({
    defaultMeta: { service: name },
    format: winston.format.combine(winston.format.timestamp(), winston.format.json()),
    transports: [new winston.transports.Stream({ stream: sink('winston'), eol: '\n' })],
  });
  const contextOf = (span) => (span ? trace.setSpan(ROOT_CONTEXT, span) : ROOT_CONTEXT);

  return {
    startSpan: (spanName, kind, parent, attributes) =>
      tracer.startSpan(spanName, { kind, attributes }, contextOf(parent)),
    log(span, message, fields, { error, eventName } = {}) {
      const level = error ? 'error' : 'info';
      const exception = error && {
        'exception.type': error.name,
        'exception.message': error.message,
        'exception.stacktrace': error.stack,
      };
      otelLogger.emit({
        context: contextOf(span),
        severityText: level.toUpperCase(),
        severityNumber: SeverityNumber[level.toUpperCase()],
        eventName,
        body: message,
        attributes: { ...fields, ...exception },
      });
      pinoLogger[level]({ ...correlation(span), ...fields, err: error }, message);
      if (error) {
        winstonLogger.child({ ...correlation(span), ...fields }).error(message, error);
      } else {
        winstonLogger.info(message, { ...correlation(span), ...fields });
      }
    },
  };
}

const checkout = startService('checkout');
const payments = startService('payments');

class CardDeclinedError extends Error {
  name = 'CardDeclinedError';
}

async function charge(order, parent) {
  const span = payments.startSpan('POST /charges', SpanKind.SERVER, parent, { 'order.id': order.id });
  payments.log(span, 'Charging card', { order_id: order.id, amount: order.amount });
  await sleep(30);
  const error = order.amount > 1000 ? new CardDeclinedError('Insufficient funds') : undefined;
  if (error) {
    // The stack should not tell where the checkout lies.
    error.stack = error.stack.replaceAll(root.href, 'file:///srv/app/');
    payments.log(span, 'Charge failed', { order_id: order.id }, { error });
    span.recordException(error);
    span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
  } else {
    payments.log(span, 'Card charged', { order_id: order.id }, { eventName: 'payment.captured' });
  }
  span.end();
  return error ? 402 : 201;
}

async function placeOrder(order) {
  const span = checkout.startSpan('POST /orders', SpanKind.SERVER, undefined, { 'order.id': order.id });
  checkout.log(span, 'Order received', { order_id: order.id });
  await sleep(10);
  const call = checkout.startSpan('charge card', SpanKind.CLIENT, span, { 'peer.service': 'payments' });
  await sleep(3);
  const status = await charge(order, call);
  await sleep(3);
  call.setAttribute('http.response.status_code', status).end();
  await sleep(10);
  checkout.log(span, status === 201 ? 'Order confirmed' : 'Order rejected', { order_id: order.id, status });
  span.end();
}

checkout.log(undefined, 'Listening', { port: 8080 });
for (const order of [
  { id: 1001, amount: 249.5 },
  { id: 1002, amount: 4800 },
]) {
  await sleep(20);
  await placeOrder(order);
}
await sleep(50);

const asText = (bytes) => `${new TextDecoder().decode(bytes)}\n`;
mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries({
  'otel-logs.json': asText(JsonLogsSerializer.serializeRequest(records.getFinishedLogRecords())),
  'otel-traces.json': asText(JsonTraceSerializer.serializeRequest(spans.getFinishedSpans())),
  'pino.log': written.pino,
  'winston.log': written.winston,
})) {
  writeFileSync(join(folder, name), text);
}
