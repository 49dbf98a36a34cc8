import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { counted } from '../../site/format';
import type { Linked } from '../linked';
import { copyText } from '../../site/copy-text';
import { tabSeparated } from './clipboard';

interface Cells {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** Copies cells to the clipboard. Its data is a sentence that says so. */
export function useCopy(
  table: Pick<Linked, 'columns' | 'rows'>,
): UseMutationResult<string, Error, Cells> {
  return useMutation({
    async mutationFn({ rows, columns }: Cells) {
      await copyText(tabSeparated(table, rows, columns));
      return `Copied ${counted(rows.length, 'row')}.`;
    },
  });
}
