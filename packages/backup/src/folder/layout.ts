// The names in a backup's folder. They are stored data: later versions must keep reading them.

/** It is written last, so a folder without it is not a backup. */
export const MANIFEST = 'manifest.json';

/** The checksum of every other file but the manifest, in the form that `sha256sum --check` reads. */
export const CHECKSUMS = 'SHA256SUMS';

/** In the custom format of `pg_dump`. */
export const DUMP = 'database.dump';

/** Jobs' files, under the keys that they have in the store. */
export const STORE = 'store';

export const PRIVATE_FOLDER = 0o700;
export const PRIVATE_FILE = 0o600;
