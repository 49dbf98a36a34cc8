import type { Frame } from './frame';
import { REMARKS, type Remark } from './remarks';

const MAYBE_FITS = /\.(\w*fits|fit|fts|evt|pha|pi|img)(\.(gz|bz2|xz|zst|zip|z))?$/i;

const FILES_SHOWN = 3;
const SOURCES_SHOWN = 8;

/** Counts the files of which one thing is true, and keeps the first of them to show. */
class Cases {
  count = 0;
  readonly shown: string[] = [];

  add(path: string, detail: string): void {
    if (this.count++ < FILES_SHOWN) this.shown.push(detail ? `${path}: ${detail}` : path);
  }
}

/** What a scan has learnt of all its files, for the summary. */
export class Findings {
  private readonly positions = new Map<string | undefined, number>();
  private readonly times = new Map<string | undefined, number>();
  private readonly remarks = new Map<Remark['kind'], Cases>();
  /** By instrument and keyword. One value above 24 shows that the others are in degrees too. */
  private readonly guessedDegrees = new Map<string, Cases>();
  private readonly provenDegrees = new Set<string>();

  /** These are found without reading a file, and so on every night. */
  private readonly ofPaths = new Map<Remark['kind'], Cases>();

  /** For a file that is not read because of its name. Only those that may be FITS are worth a note. */
  passOver(path: string): void {
    if (MAYBE_FITS.test(path)) this.remarkOn(path, 'unread');
  }

  remarkOn(path: string, kind: Remark['kind']): void {
    casesIn(this.ofPaths, kind).add(path, '');
  }

  add({ file, keywords, position, time, remarks }: Frame): void {
    this.positions.set(position?.source, (this.positions.get(position?.source) ?? 0) + 1);
    this.times.set(time?.source, (this.times.get(time?.source) ?? 0) + 1);
    const habit = (keyword = ''): string =>
      [keywords.text('TELESCOP'), keywords.text('INSTRUME'), keyword].join('\n');
    if (position?.provenDegrees) this.provenDegrees.add(habit(position.provenDegrees));
    if (position?.guessedDegrees)
      casesIn(this.guessedDegrees, habit(position.guessedDegrees)).add(
        file.path,
        keywords.quote(position.guessedDegrees),
      );
    for (const kind of new Set(remarks.map((remark) => remark.kind))) {
      const details = remarks.filter((remark) => remark.kind === kind).map(({ detail }) => detail);
      casesIn(this.remarks, kind).add(file.path, details.join('; '));
    }
  }

  notes(): string[] {
    const unread = [...this.ofPaths].map(([kind, cases]) => describe(kind, cases));
    if (this.positions.size === 0) return unread;
    const guessed = [...this.guessedDegrees].filter(([habit]) => !this.provenDegrees.has(habit));
    return [
      `Positions: ${bySource(this.positions)}.`,
      `Times: ${bySource(this.times)}.`,
      ...guessed.map(([, cases]) => describe('unitInDoubt', cases)),
      ...[...this.remarks].map(([kind, cases]) => describe(kind, cases)),
      ...unread,
    ];
  }
}

function casesIn<Key>(all: Map<Key, Cases>, key: Key): Cases {
  const cases = all.get(key) ?? new Cases();
  all.set(key, cases);
  return cases;
}

function bySource(counts: ReadonlyMap<string | undefined, number>): string {
  const sources = [...counts].filter(([source]) => source).sort(([, a], [, b]) => b - a);
  const others = sources.slice(SOURCES_SHOWN).reduce((sum, [, count]) => sum + count, 0);
  return [
    ...sources.slice(0, SOURCES_SHOWN).map(([source = '', count]) => `${count} from ${source}`),
    ...(others > 0 ? [`${others} from other keywords`] : []),
    `${counts.get(undefined) ?? 0} with none`,
  ].join('; ');
}

function describe(kind: Remark['kind'], { count, shown }: Cases): string {
  const [heading, remedy] = REMARKS[kind];
  const more = count > shown.length ? [`and ${count - shown.length} more`] : [];
  const title = `${heading}, in ${count} ${count === 1 ? 'file' : 'files'}. ${remedy}`.trimEnd();
  return [title, ...shown, ...more].join('\n  ');
}
