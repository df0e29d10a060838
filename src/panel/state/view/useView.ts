import { useCallback, useState } from 'react';
import { type Criteria, isFiltering } from '../../../rows/criteria';
import type { Forest } from '../../../spans/model/span';
import { advance } from './advance';
import { FIRST_VIEW, setFiltering, type View } from './view';

export type UpdateView = (change: (view: View) => View) => void;

interface State {
  readonly view: View;
  readonly forest?: Forest;
  readonly criteria?: Criteria;
}

/** The view, kept in step with the forest and the filters. */
export function useView(forest: Forest | undefined, criteria: Criteria): [View, UpdateView] {
  const [state, setState] = useState<State>({ view: FIRST_VIEW });
  let { view } = state;
  if (state.forest !== forest || state.criteria !== criteria) {
    view = forest && forest !== state.forest ? advance(view, state.forest, forest) : view;
    view = state.criteria === criteria ? view : setFiltering(view, isFiltering(criteria));
    setState({ view, forest, criteria });
  }
  const update = useCallback<UpdateView>(
    (change) => setState((current) => ({ ...current, view: change(current.view) })),
    []
  );
  return [view, update];
}
