// The part of XML-RPC that SAMP uses: it has only text, lists and maps.

export type SampValue = string | readonly SampValue[] | SampMap;

export interface SampMap {
  readonly [key: string]: SampValue | undefined;
}

/** The hub has understood a call, and refused it. */
export class Fault extends Error {}

export function writeCall(method: string, parameters: readonly SampValue[]): string {
  const xml = document.implementation.createDocument(null, null);
  const element = (name: string, ...children: (Node | string)[]): Element => {
    const made = xml.createElement(name);
    made.append(...children);
    return made;
  };
  const valueOf = (value: SampValue): Element => {
    if (typeof value === 'string') return element('value', element('string', value));
    if (Array.isArray(value))
      return element('value', element('array', element('data', ...value.map(valueOf))));
    const members = Object.entries(value as SampMap).map(([name, own = '']) =>
      element('member', element('name', name), valueOf(own)),
    );
    return element('value', element('struct', ...members));
  };
  const list = element('params', ...parameters.map((value) => element('param', valueOf(value))));
  const call = element('methodCall', element('methodName', method), list);
  return `<?xml version="1.0"?>${new XMLSerializer().serializeToString(call)}`;
}

export function readResponse(text: string): SampValue {
  const xml = new DOMParser().parseFromString(text, 'text/xml');
  const element = xml.querySelector('methodResponse value');
  if (!element) throw new Error('What answers at the address of the SAMP hub is not a hub.');
  const value = readValue(element);
  if (xml.querySelector('methodResponse > fault')) throw new Fault(textIn(value, 'faultString'));
  return value;
}

function readValue(value: Element): SampValue {
  const typed = value.firstElementChild;
  if (typed?.localName === 'array')
    return [...typed.querySelectorAll(':scope > data > value')].map(readValue);
  if (typed?.localName !== 'struct') return (typed ?? value).textContent;
  return Object.fromEntries(
    [...typed.children].map((member) => {
      const [name, own] = ['name', 'value'].map((tag) => member.querySelector(`:scope > ${tag}`));
      return [name?.textContent ?? '', own ? readValue(own) : ''];
    }),
  );
}

/** The text under these keys of nested maps. It is empty if there is none. */
export function textIn(value: SampValue | undefined, ...keys: string[]): string {
  const found = keys.reduce((map, key) => (map as SampMap | undefined)?.[key], value);
  return typeof found === 'string' ? found : '';
}
