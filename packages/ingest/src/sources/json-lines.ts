/** Values that were saved one to a line, some at a time. */
export async function* readJsonLines<Item>(chunks: AsyncIterable<Buffer>): AsyncGenerator<Item[]> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf('\n') + 1;
    rest = bytes.subarray(end);
    if (end > 0)
      yield bytes
        .toString('utf8', 0, end - 1)
        .split('\n')
        .map((line) => JSON.parse(line) as Item);
  }
}

export function toJsonLines(items: readonly unknown[]): Buffer {
  return Buffer.from(items.map((item) => `${JSON.stringify(item)}\n`).join(''));
}
