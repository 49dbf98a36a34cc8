import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid, type Site } from '@almagest/archive';
import type { z } from 'zod';
import { LICENCE_ENTRY } from '../features/terms';
import { inFile } from '../sources/table-files';
import { listOf, requiredText, section, text } from '../yaml/values';

/** The site as the archive's file has it: the logo is the path of a picture. */
export type SiteEntry = Omit<Site, 'logo'> & { readonly logo?: string | undefined };

const MAX_LOGO_BYTES = 1_000_000;

/** By how their files begin. */
const PICTURES: readonly (readonly [mediaType: string, start: RegExp])[] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/svg+xml', /^(\xef\xbb\xbf)?\s*(<[?!][^]*)?<svg[\s>]/],
];

function prose(name: string, help: string): z.ZodType<string | undefined> {
  return text(`The ${name} of the site`)
    .trim()
    .transform((words) => words || undefined)
    .optional()
    .describe(help);
}

export function siteEntry(folder: string): z.ZodType<SiteEntry> {
  return section('site', {
    name: prose('name', 'What the archive is called.'),
    description: prose('description', 'A sentence or two.'),
    about: prose('about text', 'Plain text, with blank lines between its paragraphs.'),
    notice: prose('notice', 'Shown on top of every page, such as a coming downtime.'),
    logo: text('The logo')
      .transform((path) => resolve(folder, path))
      .optional()
      .describe('A PNG, JPEG, WebP or SVG file of up to 1 MB.'),
    contact: section('contact', {
      name: prose('contact', 'Whom users write to.'),
      email: text('The email of contact')
        .regex(
          /^[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+$/,
          'The email of contact must be an address, like archive@example.org',
        )
        .optional(),
    }).optional(),
    licence: LICENCE_ENTRY.optional(),
    acknowledgement: prose('acknowledgement', 'What a paper that uses the data should say.'),
    registry: section('registry', {
      // The IVOA's pattern for an authority, without the marks that its later advice rules out.
      authority: requiredText('registry')
        .refine(
          (name) => /^[a-z\d][\w.~-]{2,}$/i.test(name),
          'The authority must be a name of three or more letters, digits, dots and dashes, like example.org, without ivo://',
        )
        .describe('The first part of the identifiers: ivo://AUTHORITY/…'),
      publisher: requiredText('registry').describe('The organisation that runs the archive.'),
      subjects: listOf(text('Each subject'))
        .optional()
        .describe('Topics, from the Unified Astronomy Thesaurus.'),
    })
      .optional()
      .describe('For the publishing registry at /oai.'),
  });
}

/** The site as it is stored, and the bytes of its logo. */
export async function withLogo({
  logo: path,
  ...entries
}: SiteEntry): Promise<{ site: Site; logo: Buffer | undefined }> {
  if (path === undefined) return { site: entries, logo: undefined };
  const logo = await readPicture(path).catch((error: unknown) => {
    throw inFile(path, error);
  });
  const [mediaType] = PICTURES.find(([, start]) => start.test(logo.toString('latin1'))) ?? [];
  if (!mediaType) throw invalid(`The logo ${path} is no PNG, JPEG, WebP or SVG picture.`);
  const digest = createHash('sha256').update(logo).digest('hex');
  return { site: { ...entries, logo: { path, mediaType, digest } }, logo };
}

async function readPicture(path: string): Promise<Buffer> {
  const stats = await stat(path);
  if (!stats.isFile() || stats.size > MAX_LOGO_BYTES)
    throw invalid(`The logo ${path} must be a file of at most 1 MB.`);
  return readFile(path);
}
