import type { Metadata } from '@almagest/archive';
import { serviceTableset, singleTableset } from './tablesets';

function catalogOf(count: number) {
  const columns = Array.from({ length: 100 }, (_, n) => ({ name: `c${n}`, type: 'int' }));
  return {
    schemas: [{ name: 'archive' }, { name: 'unused' }],
    tables: Array.from({ length: count }, (_, n) => ({
      schema: 'archive',
      name: `t${n}`,
      features: {},
      columns,
    })),
    keys: [{ fromTable: 't0', targetTable: 't1', columns: [{ from: 'c0', target: 'c0' }] }],
  } as unknown as Metadata;
}

const counts = ({ xml }: { xml: string }) =>
  ['schema', 'table', 'column', 'foreignKey'].map((tag) => xml.split(`</${tag}>`).length - 1);

it('has all columns up to 10,000, and then only those of tables with foreign keys', () => {
  expect(counts(serviceTableset(catalogOf(100)))).toEqual([1, 100, 10_000, 1]);
  expect(counts(serviceTableset(catalogOf(101)))).toEqual([1, 101, 200, 1]);
});

it("leaves out of a table's own record the keys that point to other tables", () => {
  const catalog = catalogOf(2);
  expect(counts(singleTableset(catalog, catalog.tables[0]))).toEqual([1, 1, 100, 0]);
});
