import { closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { forEachDiagnostic } from '@codemirror/lint';
import { Compartment } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { assistance, type Known } from './assistance';
import { adqlLanguage } from './language';

interface Props {
  readonly text: string;
  readonly known: Known;
  readonly onChange: (text: string) => void;
  readonly onRun: () => void;
}

const assisted = new Compartment();

export default function Editor({ text, known, onChange, onRun }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const [remark, setRemark] = useState('');
  const changed = useEffectEvent(onChange);
  const run = useEffectEvent(onRun);

  useEffect(() => {
    const runQuery = (): boolean => {
      run();
      return true;
    };
    const editor = new EditorView({
      parent: host.current ?? undefined,
      extensions: [
        keymap.of([
          { key: 'Mod-Enter', run: runQuery },
          { key: 'Ctrl-Enter', run: runQuery },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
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
      view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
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
