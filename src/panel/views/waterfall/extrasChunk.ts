export { AnnotationMarker } from '../annotations/AnnotationMarker';
export { Legend } from './Legend';
export { Minimap } from './Minimap';
