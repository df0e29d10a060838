// The editors' chunk. Only lazyEditors.ts may import it.
export { FieldListPicker, FieldPicker } from './FieldPicker';
export { FiltersEditor } from './FiltersEditor';
export { KindRulesEditor } from './KindRulesEditor';
