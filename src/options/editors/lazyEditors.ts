import { onDemand } from '../../onDemand/onDemand';

const editors = onDemand('this editor', () => import(/* webpackChunkName: "editors" */ './editors'));

export const FieldListPicker = editors.component((module) => module.FieldListPicker);
export const FieldPicker = editors.component((module) => module.FieldPicker);
export const FiltersEditor = editors.component((module) => module.FiltersEditor);
export const KindRulesEditor = editors.component((module) => module.KindRulesEditor);
export const MappingJson = editors.component((module) => module.MappingJson);
export const PatternsEditor = editors.component((module) => module.PatternsEditor);
export const RulesEditor = editors.component((module) => module.RulesEditor);
export const SampleLine = editors.component((module) => module.SampleLine);
