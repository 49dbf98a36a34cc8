import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFile, shared } from './shared';

/** Each comes after those that it imports, so xmllint has them already and looks for none online. */
const SCHEMAS =
  'xml xlink stc VOResource VODataService VORegistry TAPRegExt ConeSearch SIA RegistryInterface VOSICapabilities simpledc20021212 oai_dc OAI-PMH';

let allSchemas: string | undefined;

function importAllSchemas() {
  const imports = SCHEMAS.split(' ').map((name) => {
    const path = join(shared.paths['ivoa-schemas'], `${name}.xsd`);
    const [, namespace] = /targetNamespace=["']([^"']+)/.exec(readFileSync(path, 'utf8')) ?? [];
    return `<import namespace="${namespace}" schemaLocation="${path}"/>`;
  });
  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema">${imports.join('')}</schema>`;
  return scratchFile('all.xsd', schema);
}

function xmllint(xml: string, ...args: string[]) {
  const options = { input: xml, encoding: 'utf8', maxBuffer: 2 ** 26 } as const;
  return spawnSync(shared.paths.xmllint, ['--nonet', ...args, '-'], options);
}

/** What xmllint has against a document, by the schemas of the IVOA and of OAI. Empty if it is valid. */
export function schemaFaults(xml: string) {
  const { status, stderr } = xmllint(
    xml,
    '--noout',
    '--schema',
    (allSchemas ??= importAllSchemas()),
  );
  return status === 0 ? '' : stderr.replace(/^.*Skipping import.*\n/gm, '') || 'xmllint failed';
}

/** The default namespace is taken out, so that a path needs no prefixes for it. */
function evaluate(xml: string, path: string) {
  const { status, stdout, stderr } = xmllint(xml.replace(/ xmlns="[^"]+"/, ''), '--xpath', path);
  if (status !== 0 && !stderr.includes('XPath set is empty')) throw new Error(stderr);
  return stdout.replace(/\n$/, '');
}

/** The text of the first node that an XPath finds. */
export function textAt(xml: string, path: string) {
  return evaluate(xml, `string(${path})`);
}

/** The texts of all elements, or the values of all attributes, that an XPath finds. Each must be one line. */
export function textsAt(xml: string, path: string) {
  if (/@\w+$/.test(path)) return evaluate(xml, path).match(/(?<==").*(?=")/g) ?? [];
  return evaluate(xml, `${path}/text()`).split('\n').filter(Boolean);
}
