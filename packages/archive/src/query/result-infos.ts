import type { Terms } from '../catalog/terms';

/**
 * The INFO elements of a result: its query, what was assumed in reading its uploads, and the terms.
 * `rights` and `rights_uri` are from the IVOA's note "Data Origin in the VO", which has no name for
 * an acknowledgement.
 */
export function resultInfos(
  query: string,
  uploadNotes: readonly string[] = [],
  { licence, acknowledgement }: Terms = {},
): Record<string, string> {
  return {
    QUERY: query,
    ...(uploadNotes.length > 0 && { UPLOAD_NOTES: uploadNotes.join(' ') }),
    ...(licence && { rights: licence.name }),
    ...(licence?.url && { rights_uri: licence.url }),
    ...(acknowledgement && { acknowledgement }),
  };
}
