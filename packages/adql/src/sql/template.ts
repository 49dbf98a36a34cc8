/** Joins pieces that are SQL already. */
export function sql(text: TemplateStringsArray, ...pieces: (string | undefined)[]): string {
  return text.reduce((joined, following, index) => {
    const piece = pieces[index - 1];
    if (piece === undefined) throw new RangeError(`An operand is missing after "${joined}"`);
    return joined + piece + following;
  });
}
