/** The base path that the portal is built with. apps/portal/next.config.mjs has it too. */
const PLACEHOLDER = '/almagest-base-path';

/** Next.js cuts a page's data into several scripts, at any byte, and so perhaps in the placeholder. */
const CUT_IN_DATA = '"])</script><script>self.__next_f.push([1,"';

/** Makes a file of the portal work below `basePath`. Next.js alone would need a build for each. */
export function relocate(file: Buffer, basePath: string): Buffer {
  // Latin-1 has one character for each byte, so all other bytes stay, also those of an image.
  const text = file.toString('latin1').replaceAll(CUT_IN_DATA, '');
  return Buffer.from(text.split(PLACEHOLDER).join(basePath), 'latin1');
}
