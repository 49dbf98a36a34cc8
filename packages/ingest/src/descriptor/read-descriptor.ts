import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { invalid } from '@almagest/archive';
import { inFile } from '../sources/table-files';
import { YamlFile } from '../yaml/yaml-file';
import type { Descriptor } from './descriptor';
import { descriptorSchema } from './schema';

/** Without a path, the descriptor is empty, and so leaves every decision to the load. */
export async function readDescriptorFile(path: string | undefined): Promise<Descriptor> {
  return path === undefined ? {} : readDescriptor(await readYamlText(path), path);
}

export async function readYamlText(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw inFile(path, error);
  });
  // PowerShell's > writes UTF-16.
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (encoding !== 'utf-8' || isUtf8(bytes)) return text;
  const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
  throw invalid(
    `${path}, line ${line}: This line is not in UTF-8. Save the file in that encoding.`,
  );
}

/** Reads the text of a descriptor file. Throws for the mistakes in it, each with its line. */
export function readDescriptor(source: string, path: string): Descriptor {
  return new YamlFile(path, source).read(descriptorSchema(dirname(path)));
}
