// Prints a Parquet file as JSON. It is its own program because jest cannot load the library.
import process from 'node:process';
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';

const file = await asyncBufferFromFile(process.argv[2]);
const { key_value_metadata: pairs } = await parquetMetadataAsync(file);
const rows = await parquetReadObjects({
  file,
  compressors,
  parsers: { timestampFromMicroseconds: String },
});
const metadata = Object.fromEntries(pairs.map(({ key, value }) => [key, value]));
const isExotic = (value) =>
  typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
process.stdout.write(
  JSON.stringify({ metadata, rows: rows.map(Object.values) }, (_, value) =>
    isExotic(value) ? String(value) : value,
  ),
);
