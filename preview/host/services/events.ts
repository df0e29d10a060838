import { EventBusSrv, type BusEvent, type EventBus } from '@grafana/data';

export interface PublishedEvent {
  /** `getAppEvents()`, or the `eventBus` of a panel. */
  readonly bus: 'app' | 'panel';
  readonly type: string;
  readonly payload: unknown;
}

const KEPT_EVENTS = 200;
const events: PublishedEvent[] = [];

function record(bus: PublishedEvent['bus']): (event: BusEvent) => void {
  return ({ type, payload }) => {
    if (events.push({ bus, type, payload }) > KEPT_EVENTS) {
      events.shift();
    }
  };
}

class RecordedBus extends EventBusSrv {
  constructor(private readonly listener: (event: BusEvent) => void) {
    super();
  }

  override publish<T extends BusEvent>(event: T): void {
    this.listener(event);
    super.publish(event);
  }
}

export const appEvents = new RecordedBus(record('app'));

/** Shared by the panels of a page. As in Grafana, what is published here does not reach the app's bus. */
export const panelEvents: EventBus = new RecordedBus(record('panel'));

Object.assign(window, { preview: { events, appEvents, panelEvents } });
