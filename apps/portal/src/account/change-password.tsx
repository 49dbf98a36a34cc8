import { useState, type ReactNode } from 'react';
import { posting, promptly, request } from '../service/http';
import { TextField } from '../site/field';
import { Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { HiddenUserName, useNewPassword } from './new-password';

export function ChangePassword({ user }: { user: string }): ReactNode {
  const [old, setOld] = useState('');
  const next = useNewPassword();
  const change = useAction(async () => {
    const form = { old_password: old, new_password: next.read() };
    await request('/api/password', promptly(posting(form)));
    setOld('');
    next.clear();
    return true;
  });
  return (
    <form className="panel" action={() => change.start()}>
      <h2>Change your password</h2>
      <HiddenUserName name={user} />
      <TextField
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
        value={old}
        onChange={setOld}
      />
      {next.fields}
      <Problem error={change.error} />
      {change.outcome && (
        <p className="notice" role="status">
          Your password is changed. Other browsers are signed out, and your API tokens still work.
        </p>
      )}
      <div className="bar start">
        <button className="primary" disabled={change.isPending}>
          Change the password
        </button>
      </div>
    </form>
  );
}
