import { until } from '../harness/processes';
import { textOf } from '../harness/tap-client';
import { schemaFaults, textAt } from '../harness/xmllint';

export const AUTHORITY = 'ivo://obs.example';

export const REGISTERED = {
  contact: { name: 'Archive desk', email: 'archive@obs.example' },
  registry: { authority: 'obs.example', publisher: 'Example Observatory' },
};

/** Asks an archive's registry. Every answer must be valid by the schemas. */
export class OaiClient {
  readonly url: string;

  constructor(serviceUrl: string) {
    this.url = `${serviceUrl}/oai`;
  }

  async ask(query: string, headers: Record<string, string> = {}) {
    const response = await fetch(`${this.url}?${query}`, { headers });
    const xml = await response.text();
    expect([response.status, schemaFaults(xml)]).toEqual([200, '']);
    return xml;
  }

  /** `key` is what follows the authority, as in `/tap`. */
  record(key: string, format = 'ivo_vor') {
    return this.ask(`verb=GetRecord&metadataPrefix=${format}&identifier=${AUTHORITY}${key}`);
  }

  /** Waits for the registry to learn of a change, which shows by this text. */
  learnsOf(text: string) {
    return until(async () =>
      (await textOf(`${this.url}?verb=ListRecords&metadataPrefix=ivo_vor`)).includes(text),
    );
  }

  /** Waits for the registry's clock to pass all datestamps so far, and gives its time. */
  async nextSecond() {
    const now = async () => textAt(await textOf(`${this.url}?verb=ListSets`), '//responseDate');
    const before = await now();
    return until(async () => {
      const after = await now();
      return after > before ? after : '';
    });
  }
}
