import { readFile } from 'node:fs/promises';
import { inFile } from '../sources/table-files';
import { readDescriptor, type Descriptor } from './descriptor';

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
