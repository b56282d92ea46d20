/** Yields the results in order, with up to `width` of them being worked on at a time. */
export async function* mapAhead<Item, Result>(
  items: Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // Its failure is raised in its turn, and must not count as unhandled before then.
    result.catch(() => undefined);
    if (started.push(result) >= width) yield await (started.shift() as Promise<Result>);
  }
  for (const result of started) yield await result;
}

export async function mapLimited<Item, Result>(
  items: Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for await (const result of mapAhead(items, width, work)) results.push(result);
  return results;
}
