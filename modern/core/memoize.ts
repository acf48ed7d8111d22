/** Remembers the result for each key. A call that throws is not remembered. */
export function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = compute(key);
      results.set(key, result);
    }
    return result;
  };
}

export function memoizePair<First, Second, Result>(
  compute: (first: First, second: Second) => Result,
): (first: First, second: Second) => Result {
  const byFirst = memoize((first: First) => memoize((second: Second) => compute(first, second)));
  return (first, second) => byFirst(first)(second);
}
