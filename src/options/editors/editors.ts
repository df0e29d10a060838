// The editors' chunk. Only lazyEditors.ts may import it.
export { FieldListPicker, FieldPicker } from './FieldPicker';
export { FiltersEditor } from './FiltersEditor';
export { KindRulesEditor } from './KindRulesEditor';
export { MappingJson } from './MappingJson';
export { PatternsEditor } from './PatternsEditor';
export { RulesEditor } from './RulesEditor';
export { SampleLine } from './SampleLine';
