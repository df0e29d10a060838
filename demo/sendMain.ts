// Sends the live demo to a collector until it is stopped: first its recent past, then each line as its time comes.
import { setTimeout as sleep } from 'node:timers/promises';
import { entriesBetween, type LogEntry } from './entry';
import { HISTORY_MS, liveDemo } from './live';
import { Sender } from './send';

const BATCH_LINES = 500;
const PAUSE_MS = 1000;

async function sendUntilAccepted(sender: Sender, url: string, batch: LogEntry[]): Promise<void> {
  for (;;) {
    try {
      return await sender.send(batch);
    } catch (error) {
      console.error(`${url} did not take ${batch.length} lines, trying again: ${(error as Error).message}`);
      await sleep(PAUSE_MS);
    }
  }
}

async function sendForEver(url: string): Promise<never> {
  const sender = new Sender(url);
  const startedAt = Date.now();
  const store = liveDemo(startedAt);
  for (let from = startedAt - HISTORY_MS; ; await sleep(PAUSE_MS)) {
    const to = Math.max(from, Date.now());
    const due = entriesBetween(store, from, to);
    while (due.length > 0) {
      await sendUntilAccepted(sender, url, due.splice(0, BATCH_LINES));
    }
    from = to;
  }
}

const url = process.argv[2] ?? '';
if (/^https?:/.test(url) && URL.canParse(url)) {
  console.log(`Sending the demo workloads to ${url}`);
  void sendForEver(url);
} else {
  console.error(
    'Usage: node send.js URL, where URL is an OTLP/HTTP logs endpoint such as http://localhost:4318/v1/logs'
  );
  process.exitCode = 2;
}
