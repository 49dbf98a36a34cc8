import type { Config } from '@almagest/archive';
import type { Coverage } from '@almagest/archive/registry';
import { element, type Markup } from '@almagest/formats';

/** The most records in one answer. A longer list goes on with a resumption token. */
export const PAGE_SIZE = 100;

/** In degrees. It is far more than rounding moves the position. */
const TEST_RADIUS = 0.001;

function capability(
  standard: string,
  type: string | undefined,
  ...content: (Markup | undefined)[]
): Markup {
  const attributes = { standardID: `ivo://ivoa.net/std/${standard}`, 'xsi:type': type };
  return element('capability', attributes, content);
}

function standardInterface(url: string, version?: string, type = 'vs:ParamHTTP'): Markup {
  return element(
    'interface',
    { 'xsi:type': type, role: 'std', version },
    element('accessURL', { use: 'base' }, url),
  );
}

export function harvesting(oaiUrl: string): Markup {
  return capability(
    'Registry',
    'vg:Harvest',
    standardInterface(oaiUrl, '1.0', 'vg:OAIHTTP'),
    element('maxRecords', {}, PAGE_SIZE),
  );
}

/** Says that a table can be queried at a TAP service which has a record of its own. */
export function auxiliaryTap(tapUrl: string): Markup {
  return capability('TAP#aux', undefined, standardInterface(tapUrl, '1.1'));
}

export function coneSearch(url: string, config: Config, coverage: Coverage | undefined): Markup {
  const [ra, dec] = examplePosition(coverage);
  return capability(
    'ConeSearch',
    'cs:ConeSearch',
    // A client of this standard adds its parameters to the address as it is.
    standardInterface(`${url}?`),
    element('maxSR', {}, 180),
    element('maxRecords', {}, config.maxRows),
    element('verbosity', {}, 'true'),
    ra === undefined
      ? undefined
      : element(
          'testQuery',
          {},
          element('ra', {}, ra),
          element('dec', {}, dec),
          element('sr', {}, TEST_RADIUS),
        ),
  );
}

export function imageSearch(url: string, config: Config, coverage: Coverage | undefined): Markup {
  const [ra, dec] = examplePosition(coverage);
  const pair = (name: string, long: number, lat?: number): Markup =>
    element(name, {}, element('long', {}, long), element('lat', {}, lat));
  return capability(
    'SIA#query-2.0',
    'sia:SimpleImageAccess',
    standardInterface(url, '2.0'),
    element('imageServiceType', {}, 'Pointed'),
    element('maxRecords', {}, config.maxRows),
    ra === undefined
      ? undefined
      : element(
          'testQuery',
          {},
          pair('pos', ra, dec),
          pair('size', 2 * TEST_RADIUS, 2 * TEST_RADIUS),
        ),
  );
}

function examplePosition(coverage: Coverage | undefined): number[] {
  return coverage?.example?.map((degrees) => Number(degrees.toFixed(5))) ?? [];
}
