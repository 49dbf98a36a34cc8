/** Joins pieces that are SQL already. */
export function sql(text: TemplateStringsArray, ...pieces: (string | undefined)[]): string {
  return text.reduce((joined, following, index) => {
    const piece = pieces[index - 1];
    if (piece === undefined) throw new RangeError(`An operand is missing after "${joined}"`);
    return joined + piece + following;
  });
}

/** Makes SQL from the SQL of some operands, each of which can stand anywhere without parentheses. */
export type SqlTemplate = (operands: readonly string[]) => string;

/** Passes all operands to a function of PostgreSQL or of the schema `adql`. */
export function callTo(routine: string): SqlTemplate {
  return (operands) => `${routine}(${operands.join(', ')})`;
}
