import type { Availability } from '@almagest/archive';
import { element, xmlDocument } from '@almagest/formats';

export function availabilityDocument({ available, notes }: Availability, upSince: Date): string {
  return xmlDocument(
    element(
      'vosi:availability',
      { 'xmlns:vosi': 'http://www.ivoa.net/xml/VOSIAvailability/v1.0' },
      element('vosi:available', {}, String(available)),
      available && element('vosi:upSince', {}, upSince.toISOString()),
      notes.map((note) => element('vosi:note', {}, note)),
    ),
  );
}
