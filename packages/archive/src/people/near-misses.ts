/** What is left of a program's name without what people get wrong in copying it. */
function outline(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '')
    .replaceAll('o', '0')
    .replace(/[il]/g, '1')
    .replace(/(?<!\d)0+(?=\d)/g, '');
}

/**
 * Gives a way to find the known name that another was probably meant to be: one that differs only in
 * letter case, punctuation, leading zeros, or O and I for 0 and 1. A name with another digit is not
 * offered, since that is somebody else's program.
 */
export function nearMisses(known: Iterable<string>): (name: string) => string | undefined {
  const [byCase, byOutline] = [new Map<string, string>(), new Map<string, string>()];
  for (const name of known) {
    byCase.set(name.toLowerCase(), name);
    byOutline.set(outline(name), name);
  }
  return (name) => byCase.get(name.toLowerCase()) ?? byOutline.get(outline(name));
}
