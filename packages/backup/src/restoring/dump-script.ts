/** The statements of a dump that only some targets would take, and that no archive needs. */
const NEEDLESS_LINE =
  /^(SET transaction_timeout = 0|COMMENT ON (EXTENSION \S+|SCHEMA public) IS '.*');\n/gm;

/** All such statements come before the first rows, in which no line may be touched. */
const FIRST_ROWS = '\n-- Data for Name: ';

const COMMIT = '\nCOMMIT;\n';

/** Only a few lines of comment follow the script's COMMIT. */
const ENDING_BYTES = 1024;

/**
 * Adapts what `pg_restore --single-transaction` prints, so that it can run inside a transaction of
 * ours: on a server that is older than `pg_restore`, and as a role that does not own the extensions.
 */
export function adaptScript(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  return withoutCommit(withoutNeedlessLines(chunks));
}

// Both steps read bytes as latin1, which leaves a character whole even if a chunk ends inside it.

async function* withoutNeedlessLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [pending, hasRows] = ['', false];
  for await (const chunk of chunks) {
    if (hasRows) {
      yield chunk;
      continue;
    }
    pending += chunk.toString('latin1');
    const rowsAt = `\n${pending}`.indexOf(FIRST_ROWS);
    hasRows = rowsAt >= 0;
    const end = hasRows ? rowsAt : pending.lastIndexOf('\n') + 1;
    const [lines, rest] = [pending.slice(0, end), pending.slice(end)];
    yield Buffer.from(lines.replace(NEEDLESS_LINE, '') + (hasRows ? rest : ''), 'latin1');
    pending = hasRows ? '' : rest;
  }
  yield Buffer.from(pending, 'latin1');
}

async function* withoutCommit(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let ending = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([ending, chunk]);
    const cut = Math.max(0, bytes.length - ENDING_BYTES);
    yield bytes.subarray(0, cut);
    ending = bytes.subarray(cut);
  }
  const text = ending.toString('latin1');
  const at = text.lastIndexOf(COMMIT);
  if (at < 0) throw new Error('The script of the dump breaks off.');
  yield Buffer.from(`${text.slice(0, at)}\n${text.slice(at + COMMIT.length)}`, 'latin1');
}
