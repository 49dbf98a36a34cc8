import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { FitsStream } from './fits-stream';
import type { Span } from './section';

const BATCH_SPANS = 128;
const BATCH_BYTES = 2 ** 20;
/** Reading over a gap of this size takes less time than a second read. */
const MAX_GAP_BYTES = 4096;

/** Reads chosen bytes of a FITS file. In a gzipped one, places count in the unpacked bytes. */
export class SpanReader {
  private stream: FitsStream | undefined;
  private position = 0;

  constructor(
    private readonly file: OpenFile,
    private readonly isGzipped: boolean,
  ) {}

  /** Gives the spans with their bytes, in the same order, a batch at a time. */
  async *read<Wanted extends Span>(
    spans: Iterable<Wanted> | AsyncIterable<Wanted>,
  ): AsyncGenerator<[Wanted, Buffer][]> {
    let batch: Wanted[] = [];
    let bytes = 0;
    for await (const span of spans) {
      batch.push(span);
      bytes += span.length;
      if (batch.length < BATCH_SPANS && bytes < BATCH_BYTES) continue;
      yield await this.readBatch(batch);
      [batch, bytes] = [[], 0];
    }
    if (batch.length > 0) yield await this.readBatch(batch);
  }

  async close(): Promise<void> {
    await this.stream?.close();
    this.stream = undefined;
  }

  private async readBatch<Wanted extends Span>(spans: Wanted[]): Promise<[Wanted, Buffer][]> {
    const found = new Map<Span, Buffer>();
    const readRun = async ({ start, end, members }: Run): Promise<void> => {
      const bytes = await this.bytesAt(start, end - start);
      if (bytes.length < end - start) throw new FormatError('It ends in the middle of its image.');
      for (const span of members)
        found.set(span, bytes.subarray(span.start - start, span.start - start + span.length));
    };
    if (this.isGzipped) for (const run of runsOf(spans)) await readRun(run);
    else await Promise.all(runsOf(spans).map(readRun));
    return spans.map((span) => [span, found.get(span) ?? Buffer.alloc(0)]);
  }

  private async bytesAt(start: number, length: number): Promise<Buffer> {
    if (!this.isGzipped) return this.file.read(start, length);
    // gzip can be unpacked only forwards, so going back means beginning again.
    if (!this.stream || start < this.position) {
      await this.close();
      [this.stream, this.position] = [await FitsStream.open(this.file), 0];
    }
    await this.stream.skip(start - this.position);
    this.position = start + length;
    return this.stream.takeMany(length);
  }
}

/** Spans that lie so close together that they are read at once. */
interface Run {
  readonly start: number;
  end: number;
  readonly members: Span[];
}

function runsOf(spans: readonly Span[]): Run[] {
  const runs: Run[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const [last, end] = [runs.at(-1), span.start + span.length];
    if (last && span.start <= last.end + MAX_GAP_BYTES) {
      last.end = Math.max(last.end, end);
      last.members.push(span);
    } else {
      runs.push({ start: span.start, end, members: [span] });
    }
  }
  return runs;
}
