import { quoted } from '../diagnostics';
import type { Reporter } from '../reporter';
import { isConstant, literal, operation } from '../tree/expressions';
import { knownText } from '../tree/literals';
import type { Expression, Frame } from '../tree/nodes';

const FRAMES = new Map<string, Frame | undefined>([
  ['', undefined],
  ['UNKNOWN', undefined],
  ['UNKNOWNFRAME', undefined],
  ['ICRS', 'ICRS'],
  ['J2000', 'ICRS'],
  ['FK5', 'ICRS'],
  ['GALACTIC', 'GALACTIC'],
  ['GALACTIC_II', 'GALACTIC'],
  ['ECLIPTIC', 'ECLIPTIC'],
  ['FK4', 'FK4'],
  ['B1950', 'FK4'],
]);

/** STC lets these follow a frame; none changes a direction on the sky. */
const QUALIFIERS =
  /^(BARYCENTER|GEOCENTER|HELIOCENTER|TOPOCENTER|LSR|RELOCATABLE|UNKNOWNREFPOS|SPHERICAL2)$/;

/** The frame that an argument names; undefined for NULL and ''. */
export function readFrame(argument: Expression, reporter: Reporter): Frame | undefined {
  if (argument.type === 'null') return undefined;
  const text = knownText(argument, 'A frame', reporter);
  const [name = '', ...rest] = text
    .toUpperCase()
    .split(/\s+/)
    .filter((word) => word && !QUALIFIERS.test(word));
  const frame = FRAMES.get(name);
  const ownEquinox = frame === 'FK4' ? 'B1950' : 'J2000';
  if (!FRAMES.has(name) || rest.some((word) => word !== ownEquinox)) {
    reporter.fail(
      argument.span,
      `Unknown frame ${quoted(text)}`,
      'Use ICRS, J2000, FK5, GALACTIC, ECLIPTIC, FK4 or B1950.',
    );
  }
  return frame;
}

/** The same shape in another frame. A shape that states no frame is in ICRS. */
export function inFrame(shape: Expression, frame: Frame | undefined): Expression {
  const [from = 'ICRS', to = 'ICRS'] = [shape.frame, frame];
  if (from === to) return shape;
  const operands = [shape, literal('text', from), literal('text', to)];
  const converted = operation(shape.type, 'CHANGE_FRAME', operands);
  return { ...converted, frame, meaning: { unit: 'deg' } };
}

/**
 * Brings two shapes into one frame. If one is constant, that is the one converted, since a
 * converted column cannot use its index.
 */
export function inOneFrame(a: Expression, b: Expression): [Expression, Expression] {
  if (a.frame === b.frame || (a.transformed && !b.frame) || (b.transformed && !a.frame))
    return [a, b];
  const frame = isConstant(b) ? a.frame : isConstant(a) ? b.frame : 'ICRS';
  return [inFrame(a, frame), inFrame(b, frame)];
}
