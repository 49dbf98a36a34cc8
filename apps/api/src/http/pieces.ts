const PIECE_LENGTH = 65_536;

/** Many short texts as few buffers, so that a long document is never in memory as a whole. */
export function* inPieces(texts: Iterable<string>, ending = ''): Generator<Buffer> {
  let piece = '';
  for (const text of texts) {
    piece += text + ending;
    if (piece.length < PIECE_LENGTH) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  yield Buffer.from(piece);
}
