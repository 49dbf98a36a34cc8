/** Two such parts, a number and the ending fit in the 255 bytes that file systems allow. */
const MAX_PART_BYTES = 100;

/** Windows takes these for devices, whatever follows the dot. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)\./i;

/** Names the files of a ZIP, so that any system can unpack them side by side. */
export class EntryNames {
  /** How often each name was wanted, as a file system sees it that ignores letter case. */
  private readonly uses = new Map<string, number>();

  next(target: string, file: string): string {
    const joined = `${safePart(target)}_${safePart(file)}`;
    // A leading dot hides a file, and a leading dash reads as an option.
    const stem = /^[.-]/.test(joined) || DEVICE.test(joined) ? `_${joined}` : joined;
    const key = stem.toUpperCase().toLowerCase();
    const count = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, count);
    // No stem has a tilde, so a numbered name is never another's.
    return `${stem}${count > 1 ? `~${count}` : ''}.fits`;
  }
}

function safePart(text: string): string {
  const safe = text.normalize('NFKC').replace(/[^\p{L}\p{N}.+-]+/gu, '_');
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(MAX_PART_BYTES));
  return safe.slice(0, read);
}
