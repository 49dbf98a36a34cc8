// Names made of a constellation and a letter or a number: α Lyr, alpha Lyrae, 61 Cyg, RR Lyrae.

import { GENITIVES } from './constellations';

/** The letter, its name, and SIMBAD's abbreviation. */
const GREEK = [
  ['α', 'alpha', 'alf'],
  ['β', 'beta', 'bet'],
  ['γ', 'gamma', 'gam'],
  ['δ', 'delta', 'del'],
  ['ε', 'epsilon', 'eps'],
  ['ζ', 'zeta', 'zet'],
  ['η', 'eta'],
  ['θ', 'theta', 'tet'],
  ['ι', 'iota', 'iot'],
  ['κ', 'kappa', 'kap'],
  ['λ', 'lambda', 'lam'],
  ['μ', 'mu'],
  ['ν', 'nu'],
  ['ξ', 'xi', 'ksi'],
  ['ο', 'omicron', 'omi'],
  ['π', 'pi'],
  ['ρ', 'rho'],
  ['σ', 'sigma', 'sig'],
  ['τ', 'tau'],
  ['υ', 'upsilon', 'ups'],
  ['φ', 'phi'],
  ['χ', 'chi'],
  ['ψ', 'psi'],
  ['ω', 'omega', 'ome'],
];

export interface StarName {
  /** Abbreviated. */
  readonly constellation: string;
  /** A Greek letter, perhaps with the number of a component, a Flamsteed number, or any other word. */
  readonly designation: string;
  /** The whole name in each usual spelling. */
  readonly spellings: readonly string[];
}

/** The name has single spaces. */
export function readStarName(name: string): StarName | undefined {
  const [first = '', ...rest] = name
    .normalize('NFKC')
    .replace(/^V?\* /, '')
    .split(' ');
  const written = rest.join(' ').toLowerCase().replace('ö', 'o');
  const found = Object.entries(GENITIVES).find((forms) =>
    forms.some((form) => form.toLowerCase() === written),
  );
  if (!found) return undefined;
  const [, word = '', component = ''] = /^(\p{L}+)\.?-?0?(\d?)$/u.exec(first) ?? [];
  // MU Cep is a variable star, and not μ Cep.
  const greek = /^[A-Z]{2}$/.test(word)
    ? undefined
    : GREEK.find((forms) => forms.includes(word.toLowerCase()));
  const designations = greek?.map((form) => form + component) ?? [first];
  return {
    constellation: found[0],
    designation: designations[0] ?? first,
    spellings: designations.flatMap((designation) => found.map((form) => `${designation} ${form}`)),
  };
}
