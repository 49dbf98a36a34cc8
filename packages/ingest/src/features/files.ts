import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid } from '@almagest/archive';
import type { FileSource } from '@almagest/archive/publishing';
import { storedColumns } from '../columns/look-up';
import { requiredText, section, text } from '../yaml/values';
import { requireColumn, TEXT, type Feature } from './feature';

/** Each row names a file in a folder, which can be downloaded by whoever may see the row. */
export const files: Feature<FileSource> = {
  label: 'Files',
  summarize: ({ column, root }) => `${column}, in ${root}`,

  schema: (folder) =>
    section('files', {
      column: text('The column of files').default('filehand'),
      root: requiredText('files').transform((root) => resolve(folder, root)),
    }).describe("The column that names each row's file, and the folder that is served."),

  // A folder that is not mounted for the moment must not stop a load that says nothing of files.
  async checkStated({ root }) {
    const stats = await stat(root).catch(() => undefined);
    if (!stats?.isDirectory()) throw invalid(`The root of the files, ${root}, is not a folder.`);
  },

  check: ({ column, root }, table) => ({
    column: requireColumn(table, 'files', column, TEXT),
    root,
  }),

  // Each download looks up its row by this column.
  async index({ column: name }, table, { client, sqlName }) {
    const { layout, columns } = table;
    if (layout.key[0] === name || layout.btree.includes(name)) return table;
    await client.query(`CREATE INDEX ON ${sqlName} (${storedColumns(table, [name]).join()})`);
    return {
      ...table,
      layout: { ...layout, btree: [...layout.btree, name] },
      columns: columns.map((column) =>
        column.name === name ? { ...column, indexed: true } : column,
      ),
    };
  },
};
