export { ForestBuilder } from './buildForest';
