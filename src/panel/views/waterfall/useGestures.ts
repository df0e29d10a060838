import { useEffect } from 'react';
import { clamp } from '../../../base/text/number';
import { panned, type Scale, zoomed } from '../../../rows/timeScale';
import { useLatest } from '../../common/useLatest';

export interface GestureTarget {
  /** The timeline without its gutters, in the window's pixels. */
  readonly left: number;
  readonly width: number;
  readonly change: (change: (scale: Scale) => Scale | undefined) => void;
}

const DRAG_THRESHOLD = 4;
const PIXELS_PER_LINE = 16;

function listen(
  element: HTMLElement,
  targetAt: (event: MouseEvent) => GestureTarget | undefined,
  wheelZooms: boolean,
  signal: AbortSignal
): void {
  const pointers = new Map<number, number>();
  let held: { target: GestureTarget; startX: number } | undefined;
  let hasDragged = false;
  const on = <K extends keyof HTMLElementEventMap>(type: K, handler: (event: HTMLElementEventMap[K]) => void): void =>
    element.addEventListener(type, handler, { signal, passive: false, capture: true });
  const shareAt = (x: number, { left, width }: GestureTarget): number => clamp((x - left) / width, 0, 1);
  const isOnTimeline = (event: Event): boolean => (event.target as Element).closest('[data-timeline]') !== null;

  // A pinch on a trackpad arrives as a wheel with Ctrl held. React's own wheel listener could not cancel it.
  on('wheel', (event) => {
    const target = targetAt(event);
    const unit = event.deltaMode === 0 ? 1 : PIXELS_PER_LINE;
    const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (target && !isSideways && (event.ctrlKey || event.metaKey || (wheelZooms && isOnTimeline(event)))) {
      event.preventDefault();
      const factor = Math.exp(-clamp(event.deltaY * unit, -50, 50) / 120);
      target.change((scale) => zoomed(scale, factor, shareAt(event.clientX, target)));
    } else if (target && isSideways && isOnTimeline(event)) {
      event.preventDefault();
      target.change((scale) => panned(scale, (event.deltaX * unit) / target.width));
    }
  });
  on('pointerdown', (event) => {
    const target = event.button === 0 && isOnTimeline(event) ? targetAt(event) : undefined;
    if (event.isPrimary) {
      pointers.clear();
      hasDragged = false;
      held = target && { target, startX: event.clientX };
    }
    pointers.set(event.pointerId, event.clientX);
  });
  on('pointermove', (event) => {
    const was = pointers.get(event.pointerId);
    if (
      !held ||
      was === undefined ||
      event.buttons === 0 ||
      (!hasDragged && pointers.size < 2 && Math.abs(event.clientX - held.startX) < DRAG_THRESHOLD)
    ) {
      return;
    }
    const { target } = held;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    hasDragged = true;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event.clientX);
    const apart = (x: number): number => Math.max(20, Math.abs(x - (other ?? 0)));
    target.change((scale) =>
      other === undefined
        ? panned(scale, (was - event.clientX) / target.width)
        : zoomed(scale, apart(event.clientX) / apart(was), shareAt(other, target))
    );
  });
  on('pointerup', (event) => pointers.delete(event.pointerId));
  on('pointercancel', (event) => pointers.delete(event.pointerId));
  // The end of a drag is not a click on a row.
  on('click', (event) => hasDragged && event.stopPropagation());
  on('dblclick', (event) => isOnTimeline(event) && targetAt(event)?.change(() => undefined));
}

/** Zoom by wheel or pinch, pan by drag or sideways wheel, and reset by double click. */
export function useGestures(
  element: HTMLElement | null,
  targetAt: (event: MouseEvent) => GestureTarget | undefined,
  wheelZooms: boolean
): void {
  const latestTargetAt = useLatest(targetAt);
  useEffect(() => {
    const listening = new AbortController();
    if (element) {
      listen(element, latestTargetAt, wheelZooms, listening.signal);
    }
    return () => listening.abort();
  }, [element, latestTargetAt, wheelZooms]);
}
