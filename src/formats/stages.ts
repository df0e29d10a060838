export { EVERY_FORM, outlineStages, PAYLOAD_LABELS, PROGRESS_STAGES, RARE_LABELS } from './sovdev/stages';
