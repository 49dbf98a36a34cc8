import { invalid, quoted } from '../../errors';

export const MAX_UPLOADS = 32;

/** One `name,location` of the UPLOAD parameter. */
export type UploadDeclaration = { readonly name: string } & (
  { readonly part: string } | { readonly url: URL }
);

export function readUploads(text = ''): UploadDeclaration[] {
  // A URL can hold semicolons too.
  const pairs = text
    .split(/;(?=[^,;/=&]{0,200}(?:,|;|$))/, MAX_UPLOADS + 2)
    .filter((pair) => pair.trim() !== '');
  if (pairs.length > MAX_UPLOADS) throw invalid(`A query can have at most ${MAX_UPLOADS} uploads.`);
  const uploads = pairs.map(readUpload);
  const names = uploads.map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw invalid(`Two uploads are called ${quoted(repeated)}.`);
  return uploads;
}

function readUpload(pair: string): UploadDeclaration {
  const [, name, location] = /^([A-Za-z]\w*) *,(.+)$/.exec(pair.trim()) ?? [];
  if (!name || !location) {
    throw invalid(
      `UPLOAD must be like name,param:part or name,https://…, with a plain name, not ${quoted(pair)}.`,
    );
  }
  const part = /^\s*param:(.+)$/i.exec(location)?.[1];
  if (part) return { name, part };
  const url = URL.parse(location);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw invalid(
      `The upload ${quoted(name)} must come from param:, http: or https:, not from ${quoted(location)}.`,
    );
  }
  return { name, url };
}
