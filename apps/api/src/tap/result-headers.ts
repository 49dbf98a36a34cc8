import type { OutgoingHttpHeaders } from 'node:http';
import type { OutputFormat } from '@almagest/archive';

export function resultHeaders({ format, mediaType }: OutputFormat): OutgoingHttpHeaders {
  // Without a charset, clients read text/* as Latin-1. XML states its own.
  const needsCharset = mediaType.startsWith('text/') && !mediaType.includes('xml');
  return {
    'content-type': needsCharset ? `${mediaType};charset=utf-8` : mediaType,
    'content-disposition': `inline; filename="result.${format.extension}"`,
  };
}
