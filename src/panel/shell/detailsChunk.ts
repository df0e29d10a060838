// The chunk of all that a click or a hover needs. Only lazyParts.ts may import it.
export { spanToOtlp } from '../../output/otlp';
export { Details } from '../details/Details';
export { KeysDialog } from './toolbar/KeysDialog';
export { ToolsList } from './toolbar/ToolsList';
export { HoverTip } from '../views/waterfall/HoverTip';
export { Outages } from './Outages';
