import { inPlainCharacters, readPosition, type SkyPoint } from '@almagest/sky';

/** The corners of a polygon: one on each line, or all on one. Throws what is wrong with them. */
export function readVertices(text: string): SkyPoint[] {
  const lines = text.split('\n').filter((line) => !/^\s*(#|$)/.test(line));
  const written = lines.length === 1 ? cutIntoVertices(lines.join()) : lines;
  const vertices = written.map((vertex, index) => {
    try {
      const position = readPosition(vertex)?.position;
      if (!position) throw new Error('It is not a position.');
      return position;
    } catch (error) {
      const cause = (error as Error).message;
      throw new Error(`Vertex ${index + 1}, “${vertex.trim()}”: ${cause}`, { cause: error });
    }
  });
  // Outlines often end where they began.
  if (vertices.length > 1 && String(vertices[0]) === String(vertices.at(-1))) vertices.pop();
  if (vertices.length < 3)
    throw new Error('A polygon needs at least three vertices. Write one position on each line.');
  return vertices;
}

/** As DS9 and ADQL wrap their numbers. Other frames are left in, and refused as no position. */
const WRAPPER = /^(?:(?:fk5|icrs|j2000) ?; ?)?polygon ?\(? ?(?:'?icrs'?[ ,]+)?|\)(?: ?#.*)?$/gi;
const INNER_BRACKETS = /[([][^()[\]]*[)\]]/g;
const SPACED_SEXAGESIMAL = /^(\d\d \d\d [\d.]+ [+-]\d\d \d\d [\d.]+ ?)+$|(^| )0\d /;

function cutIntoVertices(written: string): string[] {
  const plain = inPlainCharacters(written);
  const line = /polygon/i.test(plain) ? plain.replace(WRAPPER, '') : plain;
  const bracketed = line.match(INNER_BRACKETS);
  if (bracketed && bracketed.length > 1 && !/\w/.test(line.replace(INNER_BRACKETS, '')))
    return bracketed;
  if (line.includes(';')) return line.split(';').filter((vertex) => vertex.trim());
  // Taken in pairs, the six numbers of a position would pass for three vertices.
  if (SPACED_SEXAGESIMAL.test(line) || /^\d+,\d+( [+-]?\d+,\d+)+$/.test(line))
    throw new Error('These numbers can be paired in several ways. Write one vertex on each line.');
  return line.match(/[^\s,]+[\s,]+[^\s,]+|[^\s,]+/g) ?? [];
}
