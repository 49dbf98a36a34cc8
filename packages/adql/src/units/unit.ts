/** A product of symbols and their powers: `km/s` is km¹ s⁻¹. The symbol `10` carries a factor. */
export type Unit = ReadonlyMap<string, number>;

const MAX_UNIT_LENGTH = 100;
const TOKEN = /\s*(\*\*|\^|[()./*]|[A-Za-z%µ_]+|[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;

/** Reads VOUnit, and the CDS and FITS spellings that catalogues use (`km.s-1`, `erg / cm2 s`). */
export function parseUnit(text: string): Unit | undefined {
  if (text.length > MAX_UNIT_LENGTH) return undefined;
  const trimmed = text.trim();
  const matches = [...trimmed.matchAll(new RegExp(TOKEN, 'gy'))];
  if (matches.map(([whole]) => whole).join('') !== trimmed) return undefined;
  const tokens = matches.map(([whole]) => whole.trim());
  const unit = parseProduct(tokens);
  return tokens.length === 0 ? unit : undefined;
}

function parseProduct(tokens: string[]): Unit | undefined {
  let unit: Unit = new Map();
  while (tokens.length > 0 && tokens[0] !== ')') {
    const operator = ['/', '.', '*'].includes(tokens[0] ?? '') ? tokens.shift() : '.';
    const base = parseBase(tokens);
    const exponent = parseExponent(tokens);
    if (!base || !Number.isFinite(exponent)) return undefined;
    unit = multiply(unit, base, operator === '/' ? -exponent : exponent);
  }
  return unit;
}

function parseBase(tokens: string[]): Unit | undefined {
  const token = tokens.shift() ?? '';
  if (token === '(') {
    const inner = parseProduct(tokens);
    return tokens.shift() === ')' ? inner : undefined;
  }
  if (Number(token) > 0) return new Map([['10', Math.log10(Number(token))]]);
  // A function such as log(cm.s**-2) is no product.
  return /^[A-Za-z%µ_]/.test(token) && tokens[0] !== '(' ? new Map([[token, 1]]) : undefined;
}

function parseExponent(tokens: string[]): number {
  const marked = tokens[0] === '**' || tokens[0] === '^';
  if (marked) tokens.shift();
  if (marked && tokens[0] === '(') {
    const [numerator, slash, denominator] = tokens.splice(0, tokens.indexOf(')') + 1).slice(1, -1);
    return Number(numerator) / (slash === '/' ? Number(denominator) : 1);
  }
  return marked || /^[+-]?\d/.test(tokens[0] ?? '') ? Number(tokens.shift()) : 1;
}

/** `a` times `b` to a power. */
export function multiply(a: Unit, b: Unit, exponent: number): Unit {
  const product = new Map(a);
  for (const [symbol, power] of b)
    product.set(symbol, (product.get(symbol) ?? 0) + power * exponent);
  return new Map([...product].filter(([, power]) => power !== 0));
}

/** In VOUnit's syntax. */
export function formatUnit(unit: Unit): string {
  const raised = ([symbol, power]: [string, number]): string =>
    power === 1 ? symbol : `${symbol}**${Number.isInteger(power) ? power : `(${power})`}`;
  const factor = unit.get('10');
  const symbols = [...unit].filter(([symbol]) => symbol !== '10').map(raised);
  return (factor === undefined ? '' : raised(['10', factor])) + symbols.join('.');
}
