import { LoadingState, type DataFrame, type DataQueryResponse } from '@grafana/data';
import { map, take, timer, type Observable } from 'rxjs';

const PIECES = 3;
const PAUSE_MS = 150;

/** Empties a log frame, and returns a function that puts the next piece back into the same arrays, newest first. */
function refiller(frame: DataFrame): () => void {
  const times: number[] = frame.fields[1].values;
  const waiting = times.map((_, row) => row).sort((a, b) => times[b] - times[a]);
  const size = Math.ceil(waiting.length / PIECES);
  const arrays = frame.fields.flatMap(({ values, nanos }): unknown[][] => (nanos ? [values, nanos] : [values]));
  const full = arrays.map((array) => array.splice(0));
  return () => {
    for (const row of waiting.splice(0, size)) {
      arrays.forEach((array, column) => array.push(full[column][row]));
    }
    frame.length = times.length;
  };
}

/** Delivers a response as Loki's split queries do: Streaming updates that grow the same frames, then Done. */
export function inPieces(response: DataQueryResponse): Observable<DataQueryResponse> {
  const frames: DataFrame[] = response.data;
  const refills = frames.filter(({ meta }) => meta?.preferredVisualisationType === 'logs').map(refiller);
  return timer(0, PAUSE_MS).pipe(
    take(PIECES + 1),
    map((piece) => {
      refills.forEach((refill) => refill());
      return piece < PIECES ? { data: frames, state: LoadingState.Streaming } : response;
    })
  );
}
