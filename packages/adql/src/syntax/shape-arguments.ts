import type { Cursor } from './cursor';
import { atName } from './names';
import type { Value } from './tree';

// KOA's users leave out commas: CIRCLE('icrs', 238.0 27.6, 0.5). Before a negative number that
// reads as a subtraction, which stands whenever it leaves the function enough arguments.

/** How many numbers follow the position, or that the arguments are a list of vertices. */
const SHAPES = { POINT: 0, CIRCLE: 1, BOX: 2, POLYGON: 'vertices' } as const;

type ShapeName = keyof typeof SHAPES;

const PARTS_OF_A_DEGREE = new Map([
  ['DEG', '1.'],
  ['DEGREE', '1.'],
  ['DEGREES', '1.'],
  ['ARCMIN', '60.'],
  ['ARCSEC', '3600.'],
]);

export function isShapeName(name: string): name is ShapeName {
  return Object.hasOwn(SHAPES, name);
}

export function parseShapeArguments(cursor: Cursor, shape: ShapeName): Value[] {
  const args = [parseArgument(cursor)];
  let commaMissing = false;
  for (;;) {
    if (!cursor.accept(',')) {
      if (cursor.strict || !atValue(cursor)) break;
      commaMissing = true;
    }
    args.push(parseArgument(cursor));
  }
  if (cursor.strict || (!commaMissing && fitsShape(shape, args))) return args;
  const split = args.flatMap((argument) => splitAtSigns(cursor.text, argument));
  return fitsShape(shape, split) ? split : args;
}

function atValue(cursor: Cursor): boolean {
  return cursor.peek().kind === 'number' || cursor.at('(') || atName(cursor);
}

function parseArgument(cursor: Cursor): Value {
  const value = cursor.rules.value(cursor);
  const digits = PARTS_OF_A_DEGREE.get(cursor.peek().key);
  if (!digits || cursor.peek(-1).kind !== 'number') return value;
  cursor.extension('A unit after a number');
  const right: Value = { kind: 'number', digits, span: cursor.next().span };
  return { kind: 'operation', operator: '/', left: value, right, span: cursor.since(value) };
}

/** Whether the arguments have a form that the standard's grammar allows. */
export function fitsShape(shape: ShapeName, args: readonly Value[]): boolean {
  const first = args[0]?.kind;
  const rest = first === 'string' || first === 'null' ? args.slice(1) : args;
  const sizes = SHAPES[shape];
  if (sizes === 'vertices') {
    return (
      (rest.length >= 6 && rest.length % 2 === 0) || (rest.length >= 3 && rest.every(mayBePoint))
    );
  }
  const startsWithPoint = sizes > 0 && rest.slice(0, 1).every(mayBePoint);
  return rest.length === sizes + 2 || (startsWithPoint && rest.length === sizes + 1);
}

function mayBePoint({ kind }: Value): boolean {
  return kind === 'column' || kind === 'call' || kind === 'cast';
}

/** Reads `1 -2 +3` as three numbers. A sign counts when its number follows without a space. */
function splitAtSigns(text: string, value: Value): Value[] {
  const reversed: Value[] = [];
  let rest = value;
  while (rest.kind === 'operation' && (rest.operator === '-' || rest.operator === '+')) {
    const { left, operator, right, span } = rest;
    const start = right.span.start - 1;
    const parenthesized = span.end !== right.span.end;
    if (parenthesized || text[start] !== operator) break;
    reversed.push({
      kind: 'signed',
      sign: operator,
      operand: right,
      span: { start, end: span.end },
    });
    rest = left;
  }
  return [rest, ...reversed.reverse()];
}
