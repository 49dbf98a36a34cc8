import type { Queryable } from '../database/queryable';

/** What the operator says of the archive as a whole. It is stored as JSON, so a released key must keep its meaning. */
export interface Site {
  readonly name?: string | undefined;
  /** A sentence or two. */
  readonly description?: string | undefined;
  /** Plain text, with blank lines between its paragraphs. */
  readonly about?: string | undefined;
  /** Shown on top of the portal's pages, and nowhere else. */
  readonly notice?: string | undefined;
  readonly contact?: Contact | undefined;
  readonly licence?: Licence | undefined;
  /** The sentence that a paper which uses the data should carry. */
  readonly acknowledgement?: string | undefined;
  readonly logo?: Logo | undefined;
  readonly registry?: RegistryChoices | undefined;
}

export interface Contact {
  readonly name?: string | undefined;
  readonly email?: string | undefined;
}

export interface Licence {
  readonly name: string;
  readonly url?: string | undefined;
}

/** The picture itself is stored beside the site: see `readLogo`. */
export interface Logo {
  /** The absolute path of the file that it was read from. It is for the operator alone. */
  readonly path: string;
  readonly mediaType: string;
  /** The SHA-256 of its bytes. */
  readonly digest: string;
}

/** What the IVOA's registry needs beyond the rest of the site. */
export interface RegistryChoices {
  /** The first part of the archive's identifiers: `ivo://AUTHORITY/…`. */
  readonly authority: string;
  /** The organisation that runs the archive. */
  readonly publisher: string;
  readonly subjects?: readonly string[] | undefined;
}

export async function writeSite(
  client: Queryable,
  site: Site,
  logo: Buffer | undefined,
): Promise<void> {
  await client.query('UPDATE almagest.site SET entries = $1, logo = $2, updated_at = now()', [
    site,
    logo,
  ]);
}

export async function readLogo(client: Queryable): Promise<Buffer | undefined> {
  const { rows } = await client.query<{ logo: Buffer | null }>('SELECT logo FROM almagest.site');
  return rows[0]?.logo ?? undefined;
}
