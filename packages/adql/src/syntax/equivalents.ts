// What to write here in place of a function that other databases have.

const MASKS = new Map(
  Object.entries({ YEAR: 'YYYY', MONTH: 'MM', DAY: 'DD', HOUR: 'HH24', MINUTE: 'MI' }),
);

/** For a part of a time, such as YEAR. Any other word gets the year as an example. */
export function adviceOnTimePart(part: string): string {
  const [name, mask] = [...MASKS].find(([other]) => other === part) ?? ['YEAR', 'YYYY'];
  return `For a time's ${name.toLowerCase()}, write CAST(TO_CHAR(time, '${mask}') AS INTEGER).`;
}

export function equivalentOf(written: string): string | undefined {
  const name = written.toUpperCase();
  if (MASKS.has(name) || /^(EXTRACT|DATE_?PART)$/.test(name)) return adviceOnTimePart(name);
  if (/^(DATE_?TRUNC|DATE_FORMAT|STRFTIME)$/.test(name))
    return "Write TO_CHAR with a mask, such as TO_CHAR(time, 'YYYY-MM') for the month.";
  return name === 'DATE' ? 'Write CAST(time AS DATE).' : undefined;
}
