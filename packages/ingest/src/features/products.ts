import type { ProductLink } from '@almagest/archive/publishing';
import { listOf, mappingOf, requiredText, section } from '../yaml/values';
import { requireColumn, requireFiles, SINGLE_VALUE, type Feature } from './feature';

/** Each frame is linked to what was made from it: rows of another table, with files of their own. */
export const products: Feature<readonly ProductLink[]> = {
  label: 'Products',
  summarize: (links) => `in ${links.map(({ table }) => table).join(', ')}`,

  schema: () =>
    listOf(
      section('products', {
        table: requiredText('products').describe('The table of the products.'),
        match: mappingOf('The match of products', requiredText('products'))
          .refine(
            ({ size }) => size > 0,
            "products needs a match, like {frame's column: product's column}",
          )
          .transform((pairs) => [...pairs].map(([frame, product]) => ({ frame, product })))
          .describe("Each column of the frame, with the product's column that must equal it."),
        where: requiredText('products')
          .optional()
          .describe("An ADQL condition on the products' table."),
      }),
    )
      .refine((links) => links.length > 0, 'products needs a table and a match')
      .describe("The tables that hold the frames' reduced products."),

  toEntry: (links) =>
    links.map(({ table, match, where }) => ({
      table,
      match: Object.fromEntries(match.map(({ frame, product }) => [frame, product])),
      where,
    })),

  // The products' table may be loaded later, so its side gets only a note.
  check(links, table) {
    requireFiles(table, 'products');
    return links.map((link) => ({
      ...link,
      match: link.match.map(({ frame, product }) => ({
        frame: requireColumn(table, 'products', frame, SINGLE_VALUE),
        product,
      })),
    }));
  },
};
