import { converterFrom, ICRS, readFrameName } from '@almagest/sky';
import { shapeOf, type Position, type Shape } from './shapes';

/** A shape's name, the words after it, and its numbers. A union's name and brackets lie between such parts. */
const PART = /\b(circle|box|polygon)((?:\s+[a-z]\w*)*)((?:\s+[-+.\d][-+.\de]*)+)/gi;
const UNION = /^\s*union((?:\s+\w+)*)\s*\(/i;
/** Words that may stand beside a frame, and change no direction on the sky. */
const QUALIFIER = /^(\w+center|lsr|relocatable|unknown\w*|spherical2)$/i;

/**
 * The shapes, in ICRS, of a region in STC-S: a circle, a box, a polygon, or a union of those.
 * There are none if any part is not understood, since the rest would be a wrong outline.
 */
export function readStcs(text: string): Shape[] {
  const [opening = '', unionWords = ''] = UNION.exec(text) ?? [];
  const body = text.slice(opening.length);
  if (!/^[\s)]*$/.test(body.replace(PART, ''))) return [];
  const shapes = [...body.matchAll(PART)].map(([, kind = '', words = '', numbers = '']) => {
    const shape = shapeOf(kind.toLowerCase(), numbers.trim().split(/\s+/).map(Number));
    const frame = frameIn(`${unionWords} ${words}`);
    return shape && frame ? inIcrs(shape, frame) : undefined;
  });
  return shapes.every((shape) => shape !== undefined) ? shapes : [];
}

/** An equinox counts before its frame, as in `FK5 J1975`. Undefined if a word is not known. */
function frameIn(words: string): string | undefined {
  const names = words
    .split(/\s+/)
    .filter((word) => word !== '' && !QUALIFIER.test(word))
    .map(readFrameName);
  if (names.includes(undefined) || names.includes('apparent')) return undefined;
  return names.findLast((name) => name !== ICRS) ?? ICRS;
}

function inIcrs(shape: Shape, frame: string): Shape {
  if (frame === ICRS) return shape;
  const convert = converterFrom(frame);
  const converted = (position: Position): Position => [...convert(position)];
  return shape.kind === 'circle'
    ? { ...shape, centre: converted(shape.centre) }
    : { ...shape, corners: shape.corners.map(converted) };
}
