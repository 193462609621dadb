/** Makes each call wait for the one before. Two saves at once would take each other for a rival. */
export function inTurn<Result>(action: () => Promise<Result>): () => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return () => {
    const result = last.then(action);
    last = result.catch(() => {});
    return result;
  };
}
