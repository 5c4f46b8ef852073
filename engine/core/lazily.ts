/** Makes the value when it is first asked for, and keeps it. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const MOST_REMEMBERED = 10_000;

/** The same for a value that depends on a text. */
export function remembering<T>(make: (text: string) => T): (text: string) => T {
  const made = new Map<string, T>();
  return (text) => {
    if (made.size >= MOST_REMEMBERED) made.clear();
    if (!made.has(text)) made.set(text, make(text));
    return made.get(text) as T;
  };
}
