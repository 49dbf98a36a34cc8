import { quoted } from '../diagnostics';
import type { Reporter } from '../reporter';
import { double, literal, nth } from '../tree/expressions';
import { isNumberText, knownText } from '../tree/literals';
import type { Expression } from '../tree/nodes';
import { readFrame } from './frames';
import { makeBox, makeCircle, makePoint, makePolygon } from './shapes';

const HINT =
  "Write 'Position ICRS ra dec', 'Circle ICRS ra dec radius', 'Box ICRS ra dec width height' or 'Polygon ICRS ra1 dec1 ra2 dec2 ra3 dec3 …'.";

/** Reads one shape in STC-S, or in DALI's notation, which has no frame. */
export function readRegion(argument: Expression, reporter: Reporter): Expression {
  const { span } = argument;
  const text = knownText(argument, 'A region', reporter);
  const refuse = (): never =>
    reporter.fail(span, `The region ${quoted(text)} is not understood`, HINT);

  const [kind = '', ...words] = text.trim().split(/\s+/);
  const firstNumber = words.findIndex(isNumberText);
  const digits = words.slice(firstNumber);
  if (!digits.every((word) => isNumberText(word) && Number.isFinite(Number(word)))) refuse();
  const numbers = digits.map((word) => ({ ...double(Number(word)), span }));
  const frame = (): Expression => ({
    ...literal('text', words.slice(0, firstNumber).join(' ')),
    span,
  });
  const vertex = (index: number): Expression =>
    makePoint(
      nth(numbers, 2 * index),
      nth(numbers, 2 * index + 1),
      readFrame(frame(), reporter),
      reporter,
    );

  const count = numbers.length;
  switch (kind.toUpperCase()) {
    case 'POSITION':
    case 'POINT':
      return count === 2 ? vertex(0) : refuse();
    case 'CIRCLE':
      return count === 3 ? makeCircle(vertex(0), nth(numbers, 2), reporter) : refuse();
    case 'BOX':
      return count === 4 ? makeBox(vertex(0), numbers.slice(2), reporter) : refuse();
    case 'POLYGON':
      if (count < 6 || count % 2 === 1) refuse();
      return makePolygon(
        Array.from({ length: count / 2 }, (_, index) => vertex(index)),
        span,
        reporter,
      );
    default:
      return refuse();
  }
}
