import { element, xmlDocument, type Markup } from '@almagest/formats';

const NAMESPACES = {
  'xmlns:vosi': 'http://www.ivoa.net/xml/VOSICapabilities/v1.0',
  'xmlns:tr': 'http://www.ivoa.net/xml/TAPRegExt/v1.0',
  'xmlns:vg': 'http://www.ivoa.net/xml/VORegistry/v1.0',
  'xmlns:vr': 'http://www.ivoa.net/xml/VOResource/v1.0',
  'xmlns:vs': 'http://www.ivoa.net/xml/VODataService/v1.1',
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
};

/** The ways to sign in. One without an identifier means anonymous use, and OAuth stands for Bearer tokens. */
export const SECURITY_METHODS: readonly Markup[] = [undefined, 'BasicAA', 'cookie', 'OAuth'].map(
  (method) => element('securityMethod', { standardID: method && `ivo://ivoa.net/sso#${method}` }),
);

export function endpoint(
  standard: string,
  url: string,
  { type = 'vs:ParamHTTP', secured = false } = {},
): Markup {
  return element(
    'capability',
    { standardID: `ivo://ivoa.net/std/${standard}` },
    element(
      'interface',
      { 'xsi:type': type, role: type === 'vs:ParamHTTP' ? 'std' : undefined },
      element('accessURL', { use: secured ? 'base' : 'full' }, url),
      secured && SECURITY_METHODS,
    ),
  );
}

/** The two capabilities that every service has. */
export function vosiEndpoints(url: string): Markup[] {
  return ['capabilities', 'availability'].map((name) => endpoint(`VOSI#${name}`, `${url}/${name}`));
}

/** The capabilities of the service at `url`: its own, and those of VOSI. */
export function capabilitiesOf(url: string, ...own: Markup[]): string {
  return xmlDocument(element('vosi:capabilities', NAMESPACES, own, vosiEndpoints(url)));
}

/** For a service that has a single endpoint. */
export function simpleCapabilities(standard: string, url: string): string {
  return capabilitiesOf(url, endpoint(standard, url, { secured: true }));
}
