import { viewOf } from './batches';

/** Below this, a loop copies faster than a call into native code. */
const SHORT = 256;

/** A growing buffer. */
export class ByteSink {
  bytes = Buffer.allocUnsafe(1024);
  view = viewOf(this.bytes);
  length = 0;

  /** Makes room for more bytes, which the caller may then write directly. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value);
    this.length += 4;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
    this.length += text.length;
  }

  utf8(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  append(source: Uint8Array): void {
    this.reserve(source.length);
    this.bytes.set(source, this.length);
    this.length += source.length;
  }

  copy(source: DataView, start: number, end: number): void {
    if (end - start > SHORT)
      return this.append(new Uint8Array(source.buffer, source.byteOffset + start, end - start));
    this.reserve(end - start);
    const { view } = this;
    let from = start;
    let to = this.length;
    for (; from + 4 <= end; from += 4, to += 4)
      view.setInt32(to, source.getInt32(from, true), true);
    for (; from < end; from++, to++) view.setInt8(to, source.getInt8(from));
    this.length = to;
  }

  repeat(value: number, count: number): void {
    this.reserve(count);
    const { bytes, length } = this;
    for (let i = 0; i < count; i++) bytes[length + i] = value;
    this.length += count;
  }

  /** Hands over what was written, and starts again. */
  take(): Buffer {
    const written = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return written;
  }
}
