import { closeBrackets } from '@codemirror/autocomplete';
import { history } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { forEachDiagnostic } from '@codemirror/lint';
import { Compartment } from '@codemirror/state';
import { EditorView, lineNumbers, placeholder } from '@codemirror/view';
import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
  type ReactNode,
  type Ref,
} from 'react';
import { assistance, type Known } from './assistance';
import { editorKeys } from './keys';
import { adqlLanguage } from './language';

export interface EditorHandle {
  /** Puts a name where the cursor is. */
  readonly insert: (name: string) => void;
}

interface Props {
  readonly handle: Ref<EditorHandle>;
  readonly text: string;
  readonly known: Known;
  readonly onChange: (text: string) => void;
  /** It gets the editor's text, since `text` lags behind what was typed a moment ago. */
  readonly onRun: (text: string) => void;
}

const assisted = new Compartment();

export default function Editor({ handle, text, known, onChange, onRun }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const [remark, setRemark] = useState('');
  const changed = useEffectEvent((typed: string) => typed !== text && onChange(typed));
  const run = useEffectEvent(onRun);
  useImperativeHandle(handle, () => ({
    insert: (name) => view.current && insertName(view.current, name),
  }));

  useEffect(() => {
    const editor = new EditorView({
      parent: host.current ?? undefined,
      extensions: [
        editorKeys((typed) => run(typed)),
        [lineNumbers(), history(), bracketMatching(), closeBrackets(), EditorView.lineWrapping],
        placeholder('SELECT TOP 10 * FROM …'),
        adqlLanguage,
        assisted.of([]),
        EditorView.contentAttributes.of({ 'aria-label': 'ADQL query', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) changed(state.doc.toString());
          const messages: string[] = [];
          forEachDiagnostic(state, ({ message }) => messages.push(message));
          setRemark(messages[0] ?? '');
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(
    () => view.current?.dispatch({ effects: assisted.reconfigure(assistance(known)) }),
    [known],
  );

  useEffect(() => {
    const doc = view.current?.state.doc;
    if (doc && doc.toString() !== text)
      view.current?.dispatch({
        changes: { from: 0, to: doc.length, insert: text },
        selection: { anchor: text.replaceAll('\r\n', '\n').length },
      });
  }, [text]);

  return (
    <>
      <div ref={host} className="editor" />
      <p className="remark" role="status">
        {remark}
      </p>
    </>
  );
}

function insertName(view: EditorView, name: string): void {
  const { from, to } = view.state.selection.main;
  const gapAt = (place: number): string =>
    /[\w"*]/.test(view.state.sliceDoc(place, place + 1)) ? ' ' : '';
  view.dispatch(view.state.replaceSelection((from > 0 ? gapAt(from - 1) : '') + name + gapAt(to)));
  view.focus();
}
