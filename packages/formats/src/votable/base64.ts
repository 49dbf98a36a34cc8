import type { ByteSink } from '../rows/byte-sink';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** The two characters for each twelve bits. */
const PAIRS = Uint16Array.from(
  { length: 4096 },
  (_, bits) => (ALPHABET.charCodeAt(bits >> 6) << 8) | ALPHABET.charCodeAt(bits & 63),
);

/**
 * Takes all whole groups of three bytes, and gives them as a line of base64. Buffer's own encoder
 * goes through a string, which takes longer than packing the rows.
 */
export function takeBase64Line(sink: ByteSink): Buffer {
  // Four bytes are read for each three.
  sink.reserve(1);
  const { view, bytes, length } = sink;
  const whole = length - (length % 3);
  const line = Buffer.allocUnsafe((whole / 3) * 4 + 1);
  const target = new DataView(line.buffer, line.byteOffset);
  for (let from = 0, to = 0; from < whole; from += 3, to += 4) {
    const bits = view.getInt32(from);
    target.setInt32(to, ((PAIRS[bits >>> 20] ?? 0) << 16) | (PAIRS[(bits >>> 8) & 0xfff] ?? 0));
  }
  line.write('\n', line.length - 1);
  sink.length = bytes.copy(bytes, 0, whole, length);
  return line;
}
