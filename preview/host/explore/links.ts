import { mapInternalLinkToExplore, type DataLinkPostProcessor, type SplitOpen, type TimeRange } from '@grafana/data';
import { templateSrv } from '../services/templates';

/** Makes an internal link open the other pane, with this pane's range unless it has its own. */
export function splitLinks(splitOpen: SplitOpen, range: TimeRange): DataLinkPostProcessor {
  return ({ link, linkModel, field, dataLinkScopedVars }) =>
    link.internal
      ? mapInternalLinkToExplore({
          link,
          internalLink: link.internal,
          field,
          scopedVars: dataLinkScopedVars,
          range: link.internal.range ?? range,
          replaceVariables: (text, scopedVars, format) => templateSrv.replace(text, scopedVars, format),
          onClickFn: splitOpen,
        })
      : linkModel;
}
