import { Fault, readResponse, textIn, writeCall, type SampValue } from './xml-rpc';

// A client of SAMP's Web Profile that only sends.

/** The standard fixes the port. The pages' Content-Security-Policy allows this address. */
const HUB = 'http://127.0.0.1:21012/';
const LOAD_TABLE = 'table.load.votable';

/** The user has to answer the hub's question, or a tool has to load a table. */
const PATIENCE_SECONDS = 120;

export interface Tool {
  readonly id: string;
  readonly name: string;
}

/** The hub asks its user at each registration, so one lasts as long as the page. */
let privateKey: string | undefined;

/** SAMP allows only printable ASCII in names. */
function plain(name: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?');
}

async function call(method: string, ...parameters: SampValue[]): Promise<SampValue> {
  const signal = AbortSignal.timeout(1000 * (PATIENCE_SECONDS + 5));
  const response = await fetch(HUB, {
    method: 'POST',
    headers: { 'content-type': 'text/xml' },
    body: writeCall(`samp.webhub.${method}`, parameters),
    keepalive: method === 'unregister',
    signal,
  }).catch((cause: unknown) => {
    throw new Error(
      signal.aborted
        ? 'The SAMP hub did not answer in time.'
        : 'No SAMP hub answers on this computer. Start TOPCAT or Aladin, let the browser reach local programs if it asks, and try again.',
      { cause },
    );
  });
  return readResponse(await response.text());
}

async function register(name: string): Promise<string> {
  const registration = await call('register', { 'samp.name': name }).catch((cause: unknown) => {
    if (!(cause instanceof Fault)) throw cause;
    throw new Error(
      'The SAMP hub has refused this page. Try again, and allow it when the hub asks.',
      { cause },
    );
  });
  const key = textIn(registration, 'samp.private-key');
  addEventListener('pagehide', () => void call('unregister', key).catch(() => undefined), {
    once: true,
  });
  await call('declareMetadata', key, { 'samp.name': name });
  return key;
}

async function toolsFor(key: string): Promise<Tool[]> {
  const ids = Object.keys(await call('getSubscribedClients', key, LOAD_TABLE));
  return Promise.all(
    ids.map(async (id) => ({
      id,
      name: textIn(await call('getMetadata', key, id), 'samp.name') || id,
    })),
  );
}

/** The running tools that take tables. `ownName` is what the hub calls this page. */
export async function findTools(ownName: string): Promise<Tool[]> {
  try {
    if (privateKey !== undefined) return await toolsFor(privateKey);
  } catch (error) {
    // A hub that has been started again no longer knows the key.
    if (!(error instanceof Fault)) throw error;
  }
  privateKey = await register(plain(ownName));
  return toolsFor(privateKey);
}

/** Ends when the tool says that it has loaded the table. */
export async function sendTable(tool: Tool, table: { url: string; name: string }): Promise<void> {
  const message = {
    'samp.mtype': LOAD_TABLE,
    'samp.params': { ...table, name: plain(table.name) },
  };
  const reply = await call(
    'callAndWait',
    privateKey ?? '',
    tool.id,
    message,
    `${PATIENCE_SECONDS}`,
  );
  if (textIn(reply, 'samp.status') === 'samp.error')
    throw new Error(textIn(reply, 'samp.error', 'samp.errortxt') || 'It gave no reason.');
}
