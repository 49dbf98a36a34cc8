import { useKept, type SetKept } from '../service/kept';

/** The parts of what a user has done to a result. Each is kept by itself, so that a pan does not save the selection again. */
export type Part =
  | 'filters'
  | 'sort'
  | 'layout'
  | 'plot'
  | 'sky'
  | 'selection'
  | 'previous selection'
  | 'only selected'
  | 'previews'
  | 'shape'
  | 'follows';

export function keyOf(jobId: string, part: Part): string {
  return `view ${jobId} ${part}`;
}

/** Like `useState`, but it survives a reload and a visit to another page. */
export function useViewState<Value>(
  jobId: string,
  part: Part,
  initial: Value,
): [Value, SetKept<Value>] {
  return useKept(keyOf(jobId, part), initial);
}
