// What only other lines than sovdev's labelled ones need. The panel loads it on demand.
export { lineReader } from '../../formats/read/readLine';
export { linkOthers } from '../link/linkOthers';
