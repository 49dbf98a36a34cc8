import { defaultIdOf, type ArchivedFile } from '@almagest/archive';
import { mediaTypeOf } from '../files/media-types';

/** The columns of DataLink 1.0 and one of our own, with their UCDs. */
export const LINK_COLUMNS = {
  ID: 'meta.id;meta.main',
  access_url: 'meta.ref.url',
  service_def: 'meta.ref',
  error_message: 'meta.code.error',
  description: 'meta.note',
  semantics: 'meta.code',
  content_type: 'meta.code.mime',
  content_length: 'phys.size;meta.file',
  /** The row's own file. For a calibration or a product, `ID` is the frame and not that file. */
  file_id: 'meta.id;meta.file',
};

/** The `service_def` of a row for cutouts. It is the XML ID of their descriptor. */
export const CUTOUT_SERVICE = 'soda-sync';

export type Link = Partial<Record<keyof typeof LINK_COLUMNS, string | number>>;

export function linkTo(file: ArchivedFile, semantics: string, description: string): Link {
  return {
    semantics,
    access_url: file.link ?? file.url,
    description,
    content_type: mediaTypeOf(file.path),
    content_length: file.size,
    file_id: defaultIdOf(file.table, file.value),
  };
}
