// SQL for comparing the paths of frames. Packing a file with gzip or fpack makes no other frame of it.

export function unpacked(path: string): string {
  return `regexp_replace(${path}, '(\\.fz)?(\\.gz)?$', '')`;
}

export function nameIn(path: string): string {
  return `substring(${unpacked(path)} FROM '[^/]*$')`;
}

/** The condition that one path is the other, perhaps with more folders in front. */
export function endAlike(a: string, b: string): string {
  const [first, second] = [a, b].map((path) => `('/' || ltrim(${unpacked(path)}, '/'))`);
  const length = `least(length(${String(first)}), length(${String(second)}))`;
  return `${nameIn(a)} = ${nameIn(b)} AND right(${String(first)}, ${length}) = right(${String(second)}, ${length})`;
}
