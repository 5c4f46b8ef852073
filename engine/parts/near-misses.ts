/** Part numbers that differ only in their punctuation, a look-alike letter, or a suffix such as that of a reel. */

const SHORTEST = 5;
const LONGEST_SUFFIX = 6;

const outline = (number: string): string =>
  number
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replaceAll("o", "0")
    .replace(/[il]/g, "1");

function stemsOf(text: string): string[] {
  const lengths = Array.from({ length: LONGEST_SUFFIX + 1 }, (_, cut) => text.length - cut);
  return lengths.filter((length) => length >= SHORTEST).map((length) => text.slice(0, length));
}

/** Gives, for a number, the one of `numbers` that it nearly is. */
export function nearMissFinder(numbers: Iterable<string>): (number: string) => string | undefined {
  const whole = new Map<string, string>();
  const byStem = new Map<string, string>();
  for (const number of numbers) {
    whole.set(outline(number), number);
    for (const stem of stemsOf(outline(number))) byStem.set(stem, number);
  }
  return (number) => {
    const text = outline(number);
    const same = text === "" ? undefined : whole.get(text);
    return (
      same ??
      byStem.get(text) ??
      stemsOf(text)
        .map((stem) => whole.get(stem))
        .find(Boolean)
    );
  };
}
