import { forestOf, T0 } from './logs';

/** A whole span as one line. */
export const hop = (from, to, name, id, parent = undefined, more = {}) => ({
  req: 'r1',
  function_name: name,
  service: 'web',
  time: T0 + from,
  until: T0 + to,
  span_id: id,
  parent_id: parent,
  ...more,
});

export const forestOfHops = (hops) =>
  forestOf(hops, {
    traceIdField: 'req',
    spanNameField: 'function_name',
    endTimeField: 'until',
    statusCodeField: 'code',
  });
