import { acceptCompletion, completionKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, historyKeymap } from '@codemirror/commands';
import type { Extension } from '@codemirror/state';
import { keymap, type EditorView } from '@codemirror/view';

/** Enter always makes a new line, since a whole word such as `dec` is also the start of others. Tab accepts a completion. */
export function editorKeys(onRun: (text: string) => void): Extension {
  const run = ({ state }: EditorView): boolean => {
    onRun(state.doc.toString());
    return true;
  };
  return keymap.of([
    { key: 'Mod-Enter', run },
    { key: 'Ctrl-Enter', run },
    { key: 'Tab', run: acceptCompletion },
    ...completionKeymap.filter(({ key }) => key !== 'Enter'),
    ...defaultKeymap,
    ...historyKeymap,
  ]);
}
