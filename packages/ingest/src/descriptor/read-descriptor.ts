import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { invalid } from '@almagest/archive';
import { parse } from 'yaml';
import { inFile } from '../sources/table-files';
import type { Descriptor } from './descriptor';
import { descriptorSchema } from './schema';

/** Without a path, the descriptor is empty, and so leaves every decision to the load. */
export async function readDescriptorFile(path: string | undefined): Promise<Descriptor> {
  if (path === undefined) return {};
  const bytes = await readFile(path).catch((error: unknown) => {
    throw inFile(path, error);
  });
  // PowerShell's > writes UTF-16.
  const encoding = bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
  return readDescriptor(new TextDecoder(encoding).decode(bytes), path);
}

/** Reads the text of a descriptor file. Throws for the first fault in it, with its place. */
export function readDescriptor(source: string, path: string): Descriptor {
  const result = descriptorSchema(dirname(path)).safeParse(parseYaml(source, path));
  if (!result.success) throw invalid(`${path}: ${result.error.issues[0]?.message ?? ''}.`);
  return result.data;
}

function parseYaml(source: string, path: string): unknown {
  try {
    // Every scalar is read as text, so that a column called `no` or `007` keeps its name.
    return parse(source, { schema: 'failsafe', mapAsMap: true });
  } catch (error) {
    // The first line has the cause and the place. The others quote the file.
    const [cause = ''] = (error as Error).message.split('\n');
    throw invalid(`${path}: ${cause.replace(/:$/, '.')}`);
  }
}
