import { TextDecoder } from 'node:util';
import { FormatError, MAX_RECORD_LENGTH } from './incoming-table';
import type { InputFile } from './input-file';

/** What Windows-1252 has at 0x80 to 0x9F. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-16 shows in its byte-order mark, or else in the zero bytes of its ASCII characters. */
export function wideEncoding([first, second, third, fourth]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && third && second === 0 && fourth === 0))
    return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (second && fourth && first === 0 && third === 0))
    return 'utf-16be';
  return undefined;
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252. */
export class TextFile {
  readonly head: string;

  private constructor(
    private readonly file: InputFile,
    private readonly encoding: string,
  ) {
    this.head = this.decode(new TextDecoder(encoding), file.head);
  }

  static async open(file: InputFile): Promise<TextFile> {
    return new TextFile(
      file,
      wideEncoding(file.head) ?? ((await isUtf8(file)) ? 'utf-8' : 'windows-1252'),
    );
  }

  async *pieces(): AsyncGenerator<string> {
    const decoder = new TextDecoder(this.encoding);
    for await (const chunk of this.file.chunks()) yield this.decode(decoder, chunk);
    if (decoder.decode() !== '') throw new FormatError('It ends in the middle of a character.');
  }

  /** Lines without their ends, some at a time. */
  async *lines(): AsyncGenerator<string[]> {
    let rest = '';
    for await (const piece of this.pieces()) {
      if (rest.length > MAX_RECORD_LENGTH)
        throw new FormatError(
          `A line is longer than the limit of ${MAX_RECORD_LENGTH} characters.`,
        );
      rest += piece;
      if (!/[\r\n]/.test(piece)) continue;
      // A closing CR may be half of a CRLF.
      const lines = rest.split(/\r\n|\n|\r(?!$)/);
      rest = lines.pop() ?? '';
      yield lines;
    }
    if (rest !== '') yield rest.replace(/\r$/, '').split('\r');
  }

  private decode(decoder: TextDecoder, chunk: Buffer): string {
    if (this.encoding !== 'windows-1252') return decoder.decode(chunk, { stream: true });
    return chunk
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (found) => WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80));
  }
}

/** Throws for a file that is partly UTF-8, since either reading would garble some of it. */
async function isUtf8(file: InputFile): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let multibyte = false;
  let line = 1;
  for await (const chunk of file.chunks()) {
    try {
      const text = decoder.decode(chunk, { stream: true });
      multibyte ||= /[^\0-\x7f]/.test(text);
    } catch {
      const [before = ''] = chunk.toString().slice(3).split('\uFFFD', 1);
      if (
        !multibyte &&
        !/[^\0-\x7f]/.test(before) &&
        !chunk.toString('latin1', 0, 3).startsWith('\xEF\xBB\xBF')
      )
        return false;
      line += before.split('\n').length - 1;
      throw new FormatError(
        `It mixes UTF-8 with another encoding, at line ${line}. Save it again as UTF-8.`,
      );
    }
    for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) line++;
  }
  try {
    decoder.decode();
    return true;
  } catch {
    return multibyte;
  }
}
