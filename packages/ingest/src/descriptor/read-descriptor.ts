import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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
  const encoding = bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** Reads the text of a descriptor file. Throws for the mistakes in it, each with its line. */
export function readDescriptor(source: string, path: string): Descriptor {
  return new YamlFile(path, source).read(descriptorSchema(dirname(path)));
}
