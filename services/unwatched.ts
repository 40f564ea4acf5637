/** For a promise that may never be awaited. Whoever does await it still gets its error. */
export function unwatched<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => {});
  return promise;
}
