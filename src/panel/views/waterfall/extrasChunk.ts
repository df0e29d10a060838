export { Marks } from '../annotations/Marks';
export { Legend } from './Legend';
export { Overview } from './Overview';
