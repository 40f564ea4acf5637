import { distance } from "fastest-levenshtein";

/** The valid name that is the fewest edits from a wrong one. Case is ignored, and a shared start breaks ties. */
export function nearestName(wrong: string, valid: readonly string[]): string {
  const typed = wrong.slice(0, 64).toLowerCase();
  const letters = (word: string): string => [...word].sort().join("");
  const cost = (name: string): number => {
    const candidate = name.toLowerCase();
    if (letters(candidate) === letters(typed)) return 0.1 * distance(typed, candidate);
    if (typed.length > 2 && candidate.startsWith(typed)) return 1;
    return distance(typed, candidate) - (candidate[0] === typed[0] ? 0.25 : 0);
  };
  return valid.reduce((best, name) => (cost(name) < cost(best) ? name : best));
}
