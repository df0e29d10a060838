// These functions run in the page, so they can use nothing from outside themselves.

export interface Probes {
  /** How long each `JSON.parse` of a query reply took, and when the last one ended. */
  parses: number[];
  parsedAt: number;
  /** The length of each task from a message, timer or input event: the panel's slices, and all of React's work. */
  tasks: number[];
  /** When the frame after the first visible row began. */
  paintedAt?: number;
}

declare global {
  interface Window {
    probes: Probes;
  }
}

export function installProbes(): void {
  const probes: Probes = (window.probes = { parses: [], parsedAt: NaN, tasks: [] });
  Response.prototype.json = async function (this: Response) {
    const text = await this.text();
    const start = performance.now();
    const value = JSON.parse(text);
    if (this.url.endsWith('/api/ds/query')) {
      probes.parses.push((probes.parsedAt = performance.now()) - start);
    }
    return value;
  };

  // A task ends after the microtasks that it queued, which is where React renders what an event changed.
  const timed = (handler: (...args: unknown[]) => unknown) =>
    function (this: unknown, ...args: unknown[]): void {
      const start = performance.now();
      handler.apply(this, args);
      queueMicrotask(() => queueMicrotask(() => probes.tasks.push(performance.now() - start)));
    };
  const onMessage = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
  Object.defineProperty(MessagePort.prototype, 'onmessage', {
    set(handler) {
      onMessage?.set?.call(this, handler && timed(handler));
    },
  });
  const plainTimeout = window.setTimeout;
  Object.assign(window, {
    setTimeout: (handler: () => void, ...rest: number[]) => plainTimeout(timed(handler), ...rest),
  });
  let inputAt = 0;
  window.addEventListener('input', () => (inputAt = performance.now()), true);
  window.addEventListener('input', () => probes.tasks.push(performance.now() - inputAt));

  const watching = new MutationObserver(() => {
    if (document.querySelector('[role="treeitem"], [role="cell"], [role="gridcell"]')) {
      watching.disconnect();
      requestAnimationFrame(() => requestAnimationFrame(() => (probes.paintedAt = performance.now())));
    }
  });
  watching.observe(document, { childList: true, subtree: true });
}

/** Does one step of an interaction in each of 100 frames, and returns the 95th percentile of their lengths. */
export async function interact(kind: string): Promise<number> {
  const tree = document.querySelector('[role="tree"]') as HTMLElement;
  const { left, top, width } = tree.getBoundingClientRect();
  const at = (step: number): MouseEventInit => ({
    bubbles: true,
    cancelable: true,
    detail: 1,
    clientX: left + width * 0.7,
    clientY: top + 20 + (step % 20) * 26,
  });
  const under = (step: number): Element =>
    document.elementFromPoint(at(step).clientX ?? 0, at(step).clientY ?? 0) ?? tree;
  const steps: Record<string, (step: number) => unknown> = {
    scroll: (step) => tree.scrollTo(0, (tree.scrollHeight - 16_000) / 2 + step * 120),
    zoom: (step) =>
      under(3).dispatchEvent(new WheelEvent('wheel', { ...at(3), ctrlKey: true, deltaY: step < 50 ? -10 : 11 })),
    hover: (step) => under(step).dispatchEvent(new PointerEvent('pointermove', at(step))),
    select: (step) => tree.querySelectorAll<HTMLElement>('[role="treeitem"]')[6 + (step % 15)].click(),
  };
  const frame = (): Promise<number> =>
    new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  const lengths: number[] = [];
  for (let step = 0, last = await frame(); step < 100; step++) {
    steps[kind](step);
    const now = await frame();
    lengths.push(now - last);
    last = now;
  }
  return lengths.sort((a, b) => a - b)[94];
}
