import { useCallback, useState } from 'react';
import type { Condition } from '../../rows/match';
import type { Forest } from '../../spans/span';
import { advance, FIRST_VIEW, setFiltering, type View } from './view';

export type UpdateView = (change: (view: View) => View) => void;

interface State {
  readonly view: View;
  readonly forest?: Forest;
  readonly conditions?: readonly Condition[];
}

/** The view, kept in step with the forest and the filters. */
export function useView(forest: Forest | undefined, conditions: readonly Condition[]): [View, UpdateView] {
  const [state, setState] = useState<State>({ view: FIRST_VIEW });
  let { view } = state;
  if (state.forest !== forest || state.conditions !== conditions) {
    view = forest && forest !== state.forest ? advance(view, state.forest, forest) : view;
    view = state.conditions === conditions ? view : setFiltering(view, conditions.length > 0);
    setState({ view, forest, conditions });
  }
  const update = useCallback<UpdateView>(
    (change) => setState((current) => ({ ...current, view: change(current.view) })),
    []
  );
  return [view, update];
}
