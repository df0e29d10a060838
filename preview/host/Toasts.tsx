import { css } from '@emotion/css';
import { AppEvents } from '@grafana/data';
import { Alert, type AlertVariant } from '@grafana/ui';
import { useEffect, useState, type ReactElement } from 'react';
import { appEvents } from './services/events';

const SHOWN_MS = 3000;
const SEVERITIES: Array<[string, AlertVariant]> = [
  [AppEvents.alertSuccess.name, 'success'],
  [AppEvents.alertWarning.name, 'warning'],
  [AppEvents.alertError.name, 'error'],
];

const corner = css({ position: 'fixed', right: 16, bottom: 0, zIndex: 2000, pointerEvents: 'none' });

/** Shows the latest alert that was published as an app event. */
export function Toasts(): ReactElement {
  const [toast, setToast] = useState<{ severity: AlertVariant; parts: unknown[] }>();

  useEffect(() => {
    const listeners = SEVERITIES.map(([name, severity]) => ({
      name,
      listener: (parts: unknown[] = []) => setToast({ severity, parts }),
    }));
    listeners.forEach(({ name, listener }) => appEvents.on(name, listener));
    return () => listeners.forEach(({ name, listener }) => appEvents.off(name, listener));
  }, []);

  useEffect(() => {
    const timer = toast && setTimeout(() => setToast(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  return (
    <div className={corner}>
      {toast && (
        <Alert elevated severity={toast.severity} title={String(toast.parts[0])}>
          {toast.parts.slice(1).join(' ')}
        </Alert>
      )}
    </div>
  );
}
