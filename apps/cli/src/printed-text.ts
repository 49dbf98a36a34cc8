// Other people's text could move the cursor of the operator's terminal, or reorder what it shows.

const ACTIVE = /[^\P{Cc}\n]|\p{Bidi_Control}/gu;

/** Keeps line breaks. */
export function inertLines(text: string): string {
  return text.replace(ACTIVE, '\uFFFD');
}

export function inertLine(text: string): string {
  return inertLines(text.replace(/\s+/g, ' ').trim());
}
