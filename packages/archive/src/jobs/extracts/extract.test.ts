import type { RowBatch } from '@almagest/formats';
import fc from 'fast-check';
import { cutRows } from './cut-rows';
import { MAX_EXTRACT_ROWS, readExtract } from './extract';

type Table = (string | null)[][];

function packed(table: Table): Buffer {
  const cell = (text: string | null) => {
    const length = Buffer.alloc(4);
    length.writeInt32BE(text === null ? -1 : Buffer.byteLength(text));
    return [length, Buffer.from(text ?? '')];
  };
  return Buffer.concat(table.flatMap((row) => [Buffer.of(0, row.length), ...row.flatMap(cell)]));
}

const someOf = (count: number) =>
  fc.option(fc.shuffledSubarray([...Array(count).keys()], { minLength: 1 }), { nil: undefined });

it('cuts the chosen cells in the chosen order, however small the window is', async () => {
  const row = fc.array(fc.option(fc.string({ unit: 'grapheme' })), { minLength: 4, maxLength: 4 });
  const cases = fc
    .array(row, { minLength: 1, maxLength: 30 })
    .chain((table) => fc.tuple(fc.constant(table), someOf(table.length), someOf(4)));
  await fc.assert(
    fc.asyncProperty(cases, fc.nat(400), async ([table, rows, columns], windowBytes) => {
      async function* read(): AsyncGenerator<RowBatch> {
        for (let first = 0; first < table.length; first += 7) {
          const some = table.slice(first, first + 7);
          yield await Promise.resolve({ bytes: packed(some), count: some.length });
        }
      }
      const batches: RowBatch[] = [];
      for await (const batch of cutRows(read, { rows, columns }, windowBytes)) batches.push(batch);
      const expected = (rows?.map((index) => table[index]) ?? table).map(
        (cells) => columns?.map((index) => cells[index]) ?? cells,
      );
      expect(Buffer.concat(batches.map(({ bytes }) => bytes))).toEqual(packed(expected));
      expect(batches.reduce((sum, { count }) => sum + count, 0)).toBe(expected.length);
    }),
    { seed: 1, numRuns: 200 },
  );
});

describe('a list of rows', () => {
  const read = (rows: string) =>
    readExtract({ rows, columns: undefined }, { rows: 1e6, columns: 3 });

  it('keeps its order', () => {
    expect(read('7,0-3, 12').rows).toEqual([7, 0, 1, 2, 3, 12]);
  });

  it.each([
    ['', 'names no row'],
    ['1,x', 'it has "x"'],
    ['5-2', 'it has "5-2"'],
    ['-1', 'it has "-1"'],
    ['1000000', 'the result has 1000000 rows'],
    ['0-3,2', 'row 2 twice'],
    [`0-${MAX_EXTRACT_ROWS}`, 'the limit of 200000 rows'],
  ])('is refused as %j', (rows, message) => {
    expect(() => read(rows)).toThrow(message);
  });
});
