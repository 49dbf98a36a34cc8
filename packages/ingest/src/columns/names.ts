import { distinctNames, type IncomingTable } from '@almagest/formats';

/** Names that can be typed in a query without quotes: `B-Mag` becomes `b_mag`. */
export function columnNames(headers: readonly string[]): string[] {
  const plain = headers.map((header, index) => {
    const words = header
      .normalize('NFC')
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu);
    return words?.join('_') ?? `col${index + 1}`;
  });
  return distinctNames(plain);
}

export function columnName(header: string): string {
  return columnNames([header])[0] ?? header;
}

export function withColumnNames(table: IncomingTable): IncomingTable {
  const names = columnNames(table.fields.map(({ name }) => name));
  return {
    ...table,
    fields: table.fields.map((field, index) => ({ ...field, name: names[index] ?? field.name })),
  };
}
