import { useState, type ReactNode } from 'react';
import { TextField } from '../site/field';

const MIN_LENGTH = 10;

interface NewPassword {
  readonly fields: ReactNode;
  /** Throws if the two differ. */
  readonly read: () => string;
  readonly clear: () => void;
}

/** Tells a password manager whose password the form changes. It must come first. */
export function HiddenUserName({ name }: { name: string }): ReactNode {
  return <input hidden readOnly autoComplete="username" value={name} />;
}

/** Two fields for a new password. */
export function useNewPassword(): NewPassword {
  const [password, setPassword] = useState('');
  const [again, setAgain] = useState('');
  const common = { type: 'password', autoComplete: 'new-password', required: true };
  return {
    fields: (
      <>
        <TextField
          {...common}
          label="New password"
          hint={`At least ${MIN_LENGTH} characters.`}
          minLength={MIN_LENGTH}
          value={password}
          onChange={setPassword}
        />
        <TextField {...common} label="The same again" value={again} onChange={setAgain} />
      </>
    ),
    read() {
      if (password !== again) throw new Error('The two new passwords differ.');
      return password;
    },
    clear() {
      setPassword('');
      setAgain('');
    },
  };
}
