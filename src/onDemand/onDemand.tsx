import { type ComponentType, createElement, type ReactElement, useLayoutEffect, useSyncExternalStore } from 'react';
import { Part, type State } from './part';
import { Placeholder } from './Placeholder';

export interface Components<Module> extends Pick<Part<Module>, 'load' | 'run'> {
  /** A small extra, in whose place there is nothing until the part is here. */
  extra<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props>;
  /** A component of the part, which fetches it when first drawn. Its `onClose`, if any, also closes the placeholder. */
  component<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props>;
}

export function usePart<Module>({ subscribe, state }: Part<Module>): State<Module> {
  return useSyncExternalStore(subscribe, state);
}

/** The components of a part. `name` completes "Could not load …". */
export function onDemand<Module>(name: string, importModule: () => Promise<Module>): Components<Module> {
  const part = new Part(importModule);

  function component<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props> {
    return function OnDemand(props: Props & { onClose?: () => void }): ReactElement {
      const { module, hasFailed = false } = usePart(part);
      // Before the paint, so that the failure of an earlier try does not flash up.
      useLayoutEffect(() => part.load(), []);
      return module ? (
        createElement(pick(module), props)
      ) : (
        <Placeholder name={name} hasFailed={hasFailed} onRetry={part.load} onClose={props.onClose} />
      );
    };
  }

  function extra<Props extends object>(pick: (module: Module) => ComponentType<Props>): ComponentType<Props> {
    return function Extra(props: Props): ReactElement | null {
      const { module } = usePart(part);
      return module ? createElement(pick(module), props) : null;
    };
  }
  return { load: part.load, run: part.run, component, extra };
}
