import { dateTimeFormat } from '@grafana/data';
import { formatCount } from '../../records/notice';
import type { Instant } from '../../records/time';

export function formatTime(ms: number, timeZone: string, format = 'HH:mm:ss.SSS'): string {
  return dateTimeFormat(Math.floor(ms), { timeZone, format });
}

/** Date and time, with as many decimals as the time has. */
export function formatInstant({ ms, ns }: Instant, timeZone: string): string {
  return (
    formatTime(ms, timeZone, 'YYYY-MM-DD HH:mm:ss.SSS') +
    String(ns)
      .padStart(6, '0')
      .replace(/(000)+$/, '')
  );
}

export function formatRate(perSecond: number): string {
  const [value, unit] =
    perSecond >= 1 ? [perSecond, 's'] : perSecond >= 1 / 60 ? [perSecond * 60, 'min'] : [perSecond * 3600, 'h'];
  return `${value < 1000 ? Number(value.toPrecision(3)) : formatCount(Number(value.toPrecision(3)))}/${unit}`;
}
