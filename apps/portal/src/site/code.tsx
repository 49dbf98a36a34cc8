import { useRef, useState, type ReactNode } from 'react';
import { copyText } from './copy-text';

/** Text to read or copy as it is. */
export function Code({ label, children }: { label: string; children: string }): ReactNode {
  const text = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = (): void => {
    // If the browser refuses, the user can copy the selection.
    copyText(children).then(
      () => setCopied(children),
      () => text.current && getSelection()?.selectAllChildren(text.current),
    );
  };
  return (
    <div className="code">
      <pre ref={text} tabIndex={0} role="group" aria-label={label}>
        {children}
      </pre>
      <button type="button" className="small" onClick={copy}>
        {copied === children ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}
