import { SaxesParser } from 'saxes';
import { FormatError, MAX_RECORD_LENGTH } from '../input/incoming-table';

const MAX_DEPTH = 100;

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Elements are named without their prefixes. `path` ends with the element in question. */
export interface XmlListener {
  open(path: readonly string[], attributes: Attributes): void;
  text(path: readonly string[], text: string): void;
  close(path: readonly string[]): void;
  /** Where in the data the parser is, for messages. */
  place(): string;
}

/**
 * Feeds XML to a listener, and yields after each piece. Entities that a DOCTYPE declares are not
 * resolved, and nothing is fetched.
 */
export async function* parseXml(
  pieces: AsyncIterable<string>,
  listener: XmlListener,
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  const path: string[] = [];
  /** Characters since the last event, which the parser holds in memory. */
  let held = 0;
  let written = 0;
  let lastEvent = 0;
  let inPlainText = false;
  const write = (text: string): void => {
    parser.write(text);
    written += text.length;
  };
  const refuse = (cause: string): never => {
    throw new FormatError(
      `${listener.place()}the XML is broken at line ${parser.line}: ${cause.replace(/^\d+:\d+: |\.$/g, '')}.`.replace(
        /^t/,
        'T',
      ),
    );
  };
  const onText = (text: string): void => {
    held = 0;
    listener.text(path, text);
  };

  parser.on('error', ({ message }) =>
    refuse(message.includes('unclosed') ? 'it is cut short' : message),
  );
  parser.on('opentag', ({ name, attributes }) => {
    if (path.push(name.slice(name.indexOf(':') + 1)) > MAX_DEPTH)
      refuse(`it nests deeper than the limit of ${MAX_DEPTH}`);
    [held, lastEvent, inPlainText] = [0, parser.position, true];
    listener.open(path, attributes);
  });
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('closetag', () => {
    listener.close(path);
    path.pop();
  });

  let started = false;
  for await (const given of pieces) {
    // A blank line before the declaration is illegal, and harmless.
    const piece: string = started ? given : given.trimStart();
    started ||= piece !== '';
    if ((held += piece.length) > MAX_RECORD_LENGTH)
      refuse(`a value is longer than the limit of ${MAX_RECORD_LENGTH} characters`);
    const offset = written;
    write(piece);
    // The parser keeps text until markup follows. An empty comment makes it let go of a stream.
    if (path.at(-1) === 'STREAM') {
      // After any other markup, it may be inside a tag, an entity or a CDATA section.
      inPlainText &&= !/[<&]/.test(piece.slice(Math.max(0, lastEvent - offset)));
      if (inPlainText) write('<!---->');
    }
    yield;
  }
  parser.close();
}
