import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { RecordSplitter } from './splitter';

function outcomeOf(read: () => string[][]) {
  try {
    // Readers skip blank lines.
    return read().filter((cells) => cells.length > 1 || cells[0] !== '');
  } catch {
    return 'refused';
  }
}

it('reads what csv-parse reads, in pieces of any size', () =>
  fc.assert(
    fc.property(
      fc.array(
        fc.constantFrom(
          'a',
          'é',
          '1"',
          '"b"',
          '"c,\t""\n"',
          '"d',
          ' e',
          ' ,',
          ',',
          '\t',
          '\n',
          '\r',
          '\r\n',
        ),
        { maxLength: 12 },
      ),
      fc.constantFrom(
        { delimiter: ',', quoted: true },
        { delimiter: '\t', quoted: true },
        { delimiter: '\t', quoted: false },
      ),
      fc.integer({ min: 1, max: 9 }),
      (parts, { delimiter, quoted }, size) => {
        const text = parts.join('');
        const splitter = new RecordSplitter({ delimiter, quoted });
        const pieces = [...(text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []), undefined];
        const options = {
          delimiter,
          quote: quoted && '"',
          record_delimiter: ['\r\n', '\n', '\r'],
          relax_column_count: true,
          relax_quotes: true,
          trim: delimiter === ',',
        };
        expect(
          outcomeOf(() =>
            pieces.flatMap((piece) => [...splitter.split(piece)].map(({ cells }) => cells)),
          ),
        ).toEqual(outcomeOf(() => parse(text, options)));
      },
    ),
    { seed: 1, numRuns: 5000 },
  ));
