import type { PublishedTable } from '@almagest/archive';
import type { Coverage } from '@almagest/archive/registry';
import type { Markup } from '@almagest/formats';

export interface Related {
  readonly identifier: string;
  readonly title: string;
}

/** Something that the registry has a record of. What all records share is in `Publisher`. */
export interface Resource extends Related {
  /** Its type in VOResource, such as `vs:CatalogService`. */
  readonly type: string;
  readonly shortName?: string;
  readonly description: string;
  /** A page for people to read. */
  readonly referenceUrl: string;
  /** A word of the IVOA's vocabulary of content types. */
  readonly contentType: 'Archive' | 'Catalog' | 'Registry' | 'Other';
  /** Whether it gives access to data, so that the site's subjects and terms apply. */
  readonly hasData: boolean;
  /** The tables whose own terms apply too. */
  readonly tables?: readonly PublishedTable[];
  readonly servedBy?: Related;
  readonly serves?: readonly Related[];
  readonly capabilities?: readonly Markup[];
  readonly coverage?: Coverage | undefined;
  /** The elements that only its type has, which come last. They are written only when asked for. */
  readonly details?: () => readonly Markup[];
}
