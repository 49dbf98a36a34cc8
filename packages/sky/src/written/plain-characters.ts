/** What LaTeX's commands print. Those of AASTeX that begin with `f` set a mark above the decimal point. */
const COMMANDS: Readonly<Record<string, string>> = {
  alpha: 'α',
  delta: 'δ',
  ell: 'l',
  circ: '°',
  deg: '°',
  degr: '°',
  degree: '°',
  arcdeg: '°',
  textdegree: '°',
  prime: "'",
  arcmin: "'",
  arcsec: '"',
  fh: 'h.',
  fm: 'm.',
  fs: 's.',
  fdg: '°.',
  farcm: "'.",
  farcs: '".',
  rm: '',
  mathrm: '',
  text: '',
  textrm: '',
  textsuperscript: '',
  phn: '',
  phs: '',
  quad: ' ',
};

function withoutLatex(text: string): string {
  if (!/[\\$^]/.test(text)) return text;
  return text
    .replace(/\\([a-z]+) ?/gi, (command, name: string) =>
      Object.hasOwn(COMMANDS, name) ? (COMMANDS[name] ?? '') : command,
    )
    .replace(/\\[\\,;:! ]|[~&]/g, ' ')
    .replace(/[$^{}]/g, '')
    .replaceAll('--', '-');
}

/**
 * A position from a paper, a web page or a word processor, in the characters of a keyboard: `-` for
 * each dash, `° ' "` and `h m s` for the marks, and each mark after its number's decimals.
 */
export function inPlainCharacters(text: string): string {
  // Normalizing would turn these into letters and accents.
  const marked = withoutLatex(text)
    .replace(/[º˚◦∘]/g, '°')
    .replace(/[´`’‘ʹ]/g, "'");
  return marked
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/[′']{2}|[”“ʺ]/g, '"')
    .replaceAll('′', "'")
    .replaceAll('∶', ':')
    .replace(/(?<=\d)o(?= ?\d\d?')/g, '°')
    .replace(/(?<=(?<![\d.])\d{1,3})(?:([hmsd°'"])\.|\.([hms°'"]))(\d+)(?![\d.:°d])/g, '.$3$1$2')
    .replace(/\s+/g, ' ')
    .trim();
}
