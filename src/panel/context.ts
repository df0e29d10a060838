import { createContext, useContext } from 'react';
import type { Loader } from '../loki/loader';
import type { WaterfallOptions } from '../options/types';
import type { Span } from '../spans/span';
import type { Picture } from './data/picture';
import type { UpdateView } from './view/useView';

/** What every part of the panel needs. It changes with the data and the options, not with the view. */
export interface Shared {
  readonly picture: Picture;
  readonly options: WaterfallOptions;
  readonly timeZone: string;
  readonly loader: Loader;
  readonly update: UpdateView;
  /** Selects a span wherever it is, and shows its details. */
  readonly show: (span: Span) => void;
  /** Finds the text that is being searched for. */
  readonly highlight?: RegExp;
}

export const SharedContext = createContext<Shared | undefined>(undefined);

export function useShared(): Shared {
  const shared = useContext(SharedContext);
  if (!shared) {
    throw new Error('This component works only inside the waterfall panel.');
  }
  return shared;
}
