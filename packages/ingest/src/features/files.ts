import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid } from '@almagest/archive';
import { PATH_MARK, type FileSource } from '@almagest/archive/publishing';
import { requiredText, section, text } from '../yaml/values';
import { indexColumn, requireColumn, TEXT, type Feature } from './feature';

const LINK_FORM = `The url of files must be like https://host/get?file=${PATH_MARK}, and have no password`;

/** The host is fixed, so that no row can send a user elsewhere. */
function isLinkTemplate(url: string): boolean {
  return /^https?:\/\/[^/?#@{}\\]+[/?]/i.test(url) && url.includes(PATH_MARK) && URL.canParse(url);
}

/** Each row names a file, which can be downloaded by whoever may see the row. */
export const files: Feature<FileSource> = {
  label: 'Files',
  summarize: ({ column, root, url }) =>
    root ? `${column}, in ${root}` : `${column}, at ${String(url)}`,

  schema: (folder) =>
    section('files', {
      column: text('The column of files').default('filehand'),
      root: requiredText('files').optional().describe('The folder that is served.'),
      url: requiredText('files')
        .refine(isLinkTemplate, LINK_FORM)
        .optional()
        .describe(
          `In place of root: a file's address in another archive, with ${PATH_MARK} for the row's value.`,
        ),
    })
      .refine(
        ({ root, url }) => root ?? url,
        'files needs a root, or a url if they are in another archive',
      )
      .refine(({ root, url }) => !(root && url), 'files can have a root or a url, but not both')
      .transform(({ column, root = '', url }): FileSource =>
        url ? { column, url } : { column, root: resolve(folder, root) },
      )
      .describe("The column that names each row's file, and where the files are."),

  // A folder that is not mounted for the moment must not stop a load that says nothing of files.
  async checkStated({ root, url }) {
    if (url !== undefined && !isLinkTemplate(url)) throw invalid(`${LINK_FORM}.`);
    if (root === undefined) return;
    const stats = await stat(root).catch(() => undefined);
    if (!stats?.isDirectory()) throw invalid(`The root of the files, ${root}, is not a folder.`);
  },

  check: (source, table) => ({
    ...source,
    column: requireColumn(table, 'files', source.column, TEXT),
  }),

  // Each download looks up its row by this column.
  index: ({ column }, table, rows) => indexColumn(column, table, rows),
};
