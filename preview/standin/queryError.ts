/** A query that is answered with an HTTP error status. */
export class QueryError extends Error {
  constructor(
    message: string,
    readonly status = 400
  ) {
    super(message);
  }
}

/** For LogQL that Loki may well accept. */
export function unsupported(what: string): QueryError {
  return new QueryError(
    `The Loki stand-in does not evaluate ${what}. It knows the LogQL that the plugins and the provisioned files use, ` +
      'which docs/preview.md lists.'
  );
}
