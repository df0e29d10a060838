import { type ComponentType, createElement, type ReactElement, useLayoutEffect, useSyncExternalStore } from 'react';
import { Placeholder } from './Placeholder';

export interface Part<Module> {
  /** Fetches the part unless it is here or on its way. It never rejects: a failure shows where the part is drawn. */
  readonly load: () => void;
  /** Runs at once if the part is here, and else, in the order of the calls, when it has come. */
  readonly run: (use: (module: Module) => void) => void;
  /** The part, if it is here. */
  readonly peek: () => Module | undefined;
  readonly usePart: () => State<Module>;
  /** A small extra, in whose place there is nothing until the part is here. */
  extra<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props>;
  /** A component of the part, which fetches it when first drawn. Its `onClose`, if any, also closes the placeholder. */
  component<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props>;
}

interface State<Module> {
  readonly module?: Module;
  readonly isLoading?: boolean;
  readonly hasFailed?: boolean;
}

/**
 * Code that is kept out of module.js. `name` completes "Could not load …".
 * `React.lazy` would remember a failure for good, and suspend once even for a chunk that is already here.
 */
export function onDemand<Module>(name: string, importModule: () => Promise<Module>): Part<Module> {
  let state: State<Module> = {};
  const waiting: Array<(module: Module) => void> = [];
  const listeners = new Set<() => void>();
  const subscribe = (listener: () => void): (() => void) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  const set = (next: State<Module>): void => {
    state = next;
    listeners.forEach((listener) => listener());
  };
  const usePart = (): State<Module> => useSyncExternalStore(subscribe, () => state);
  const load = (): void => {
    if (!state.module && !state.isLoading) {
      set({ isLoading: true });
      importModule().then(
        (module) => {
          set({ module });
          waiting.splice(0).forEach((use) => use(module));
        },
        () => set({ hasFailed: true })
      );
    }
  };

  function component<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props> {
    return function OnDemand(props: Props & { onClose?: () => void }): ReactElement {
      const { module, hasFailed = false } = usePart();
      // Before the paint, so that the failure of an earlier try does not flash up.
      useLayoutEffect(() => load(), []);
      return module ? (
        createElement(pick(module), props)
      ) : (
        <Placeholder name={name} hasFailed={hasFailed} onRetry={load} onClose={props.onClose} />
      );
    };
  }

  function extra<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props> {
    return function Extra(props: Props): ReactElement | null {
      const { module } = usePart();
      return module ? createElement(pick(module), props) : null;
    };
  }
  const run = (use: (module: Module) => void): void => {
    if (state.module) {
      use(state.module);
    } else {
      waiting.push(use);
      load();
    }
  };
  return { load, run, peek: () => state.module, usePart, component, extra };
}
