import type { ArchivedFile } from '@almagest/archive';
import { element, votableOf, type Markup } from '@almagest/formats';
import { isFitsName, mediaTypeOf } from '../files/media-types';
import type { LinksRequest } from './links-request';

/** The columns of DataLink 1.0, with their UCDs. */
const COLUMNS = {
  ID: 'meta.id;meta.main',
  access_url: 'meta.ref.url',
  service_def: 'meta.ref',
  error_message: 'meta.code.error',
  description: 'meta.note',
  semantics: 'meta.code',
  content_type: 'meta.code.mime',
  content_length: 'phys.size;meta.file',
};

type Link = Partial<Record<keyof typeof COLUMNS, string | number>>;

function linksTo(file: ArchivedFile | undefined): Link[] {
  if (!file)
    return [
      {
        semantics: '#this',
        error_message: 'NotFoundFault: There is no such file, or none that you may see.',
      },
    ];
  const { url, path, size } = file;
  const own = {
    semantics: '#this',
    access_url: url,
    description: 'The file',
    content_type: mediaTypeOf(path),
    content_length: size,
  };
  if (!isFitsName(path)) return [own];
  return [
    own,
    {
      semantics: '#preview',
      access_url: `${url}?view=preview`,
      description: 'Its first image',
      content_type: 'image/png',
    },
    {
      semantics: '#auxiliary',
      access_url: `${url}?view=header`,
      description: 'Its headers',
      content_type: 'text/plain',
    },
  ];
}

export function linksDocument(
  { ids, overflowed }: LinksRequest,
  files: ReadonlyMap<string, ArchivedFile>,
): string {
  const textType = ids.some((id) => /\P{ASCII}/u.test(id)) ? 'unicodeChar' : 'char';
  const fields = Object.entries(COLUMNS).map(([name, ucd]) =>
    element('FIELD', {
      name,
      ucd,
      ...(name === 'content_length'
        ? { datatype: 'long', unit: 'byte' }
        : { datatype: name === 'ID' ? textType : 'char', arraysize: '*' }),
    }),
  );
  const row = (link: Link): Markup =>
    element(
      'TR',
      {},
      Object.keys(COLUMNS).map((name) => element('TD', {}, link[name as keyof Link])),
    );
  const rows = ids.flatMap((ID) => linksTo(files.get(ID)).map((link) => row({ ID, ...link })));
  return votableOf(
    element(
      'RESOURCE',
      { type: 'results' },
      element('INFO', { name: 'QUERY_STATUS', value: overflowed ? 'OVERFLOW' : 'OK' }),
      element('TABLE', {}, fields, element('DATA', {}, element('TABLEDATA', {}, rows))),
    ),
  );
}
