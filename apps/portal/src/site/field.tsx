import { useId, type InputHTMLAttributes, type ReactNode } from 'react';

interface Labelled<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  /** For a control whose place makes its meaning plain. */
  readonly hideLabel?: boolean;
}

interface TextProps
  extends Labelled<string>, Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'onChange'> {
  readonly hint?: string;
  readonly lines?: number;
}

export function TextField({
  label,
  hideLabel,
  hint,
  lines,
  value,
  onChange,
  ...input
}: TextProps): ReactNode {
  const id = useId();
  const common = { id, value, spellCheck: false, 'aria-describedby': hint && `${id}-hint` };
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'unseen' : undefined}>
        {label}
      </label>
      {lines ? (
        <textarea
          {...common}
          rows={lines}
          placeholder={input.placeholder}
          onChange={({ target }) => onChange(target.value)}
        />
      ) : (
        <input
          autoComplete="off"
          {...common}
          {...input}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface ChoiceProps<Value extends string> extends Labelled<Value> {
  readonly options: readonly (readonly [value: Value, label: string])[];
}

export function Choice<Value extends string>({
  label,
  hideLabel,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'unseen' : undefined}>
        {label}
      </label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Tick({
  value,
  onChange,
  children,
}: Omit<Labelled<boolean>, 'label'> & { children: ReactNode }): ReactNode {
  return (
    <label className="tick">
      <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

export function FileButton({
  label,
  onFile,
}: {
  label: string;
  onFile: (file: File) => void;
}): ReactNode {
  return (
    <label className="button">
      {label}
      <input
        type="file"
        className="unseen"
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </label>
  );
}
