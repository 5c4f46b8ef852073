/** The nearest valid choice for a misspelt one, to be offered in a message and never used in its place. */

const LONGEST_COMPARED = 80;
const MOST_COMPARED = 1000;
const MOST_LISTED = 30;

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = (previous[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(substitution, (previous[j] as number) + 1, (current[j - 1] as number) + 1);
    }
    previous = current;
  }
  return previous[b.length] as number;
}

export function nearest(word: string, choices: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, LONGEST_COMPARED);
  let best: string | undefined;
  let bestScore = 0.51;
  let compared = 0;
  for (const choice of choices) {
    if (++compared > MOST_COMPARED) return undefined;
    const candidate = choice.toLowerCase().slice(0, LONGEST_COMPARED);
    const distance = editDistance(typed, candidate) / Math.max(typed.length, candidate.length);
    const overlaps =
      Math.min(typed.length, candidate.length) >= 3 && (candidate.includes(typed) || typed.includes(candidate));
    const score = overlaps ? distance / 2 : distance;
    if (score < bestScore) [best, bestScore] = [choice, score];
  }
  return best;
}

/** `Did you mean "b"? Use one of: a, b.` */
export function advise(word: string, choices: readonly string[]): string {
  const best = nearest(word, choices);
  const guess = best === undefined ? "" : `Did you mean "${best}"? `;
  return choices.length === 0 ? "There are none to choose from." : `${guess}Use one of: ${listSome(choices)}.`;
}

export function listSome(items: readonly string[], most = MOST_LISTED): string {
  const more = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + more;
}

/** A user's text, cut short enough for a message. */
export function quote(text: unknown): string {
  const whole = String(text);
  return JSON.stringify(whole.length > LONGEST_COMPARED ? `${whole.slice(0, LONGEST_COMPARED)}...` : whole);
}

/** A sentence for each field that a program gave and nothing reads. `meanings` are for the names that it may have been given in place of. */
export function unknownFields(
  given: object | undefined,
  known: readonly string[],
  what: string,
  meanings: Record<string, string> = {},
): string[] {
  const sentences: string[] = [];
  for (const name in given) {
    if (known.includes(name) || given[name as keyof object] === undefined) continue;
    const guess = Object.hasOwn(meanings, name) ? meanings[name] : nearest(name, known);
    sentences.push(`${quote(name)} is no ${what}, and has no effect.${guess ? ` Did you mean ${guess}?` : ""}`);
  }
  return sentences;
}
