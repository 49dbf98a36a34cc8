/** Passes the chunks on, and tells the size of each as it is taken. */
export async function* measured(
  chunks: AsyncIterable<Buffer>,
  onChunk: (size: number) => void,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onChunk(chunk.length);
    yield chunk;
  }
}
