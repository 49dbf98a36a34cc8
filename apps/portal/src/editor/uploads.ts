import type { Column, DataType } from '@almagest/adql';
import { querySync, type JsonTable, type Upload } from '../service/tap';
import type { KnownTable } from './assistance';

/** A name for the file's table that needs no quotes and is not taken. */
export function toUpload(file: File, others: readonly Upload[]): Upload {
  const stem = file.name
    .toLowerCase()
    .replace(/\..*/, '')
    .replace(/\W+/g, '_')
    .replace(/^(?![a-z])/, 't')
    .slice(0, 40);
  let name = stem;
  for (let copy = 2; others.some((other) => other.name === name); copy++) name = `${stem}_${copy}`;
  return { name, file };
}

/** The service reads the file, so the editor knows its columns just as a query will. */
export async function describeUpload(upload: Upload): Promise<KnownTable> {
  const { metadata } = await querySync(`SELECT TOP 0 * FROM TAP_UPLOAD."${upload.name}"`, [upload]);
  return {
    schema: 'TAP_UPLOAD',
    name: upload.name,
    listedAs: `TAP_UPLOAD.${upload.name}`,
    columns: metadata.map(toColumn),
  };
}

function toColumn({ name, datatype, arraysize, xtype }: JsonTable['metadata'][number]): Column {
  if (/^(timestamp|point|circle|polygon)$/.test(xtype ?? ''))
    return { name, type: xtype as DataType };
  if (/char/i.test(datatype)) return { name, type: 'text' };
  return { name, type: (arraysize ? `${datatype}[]` : datatype) as DataType };
}
