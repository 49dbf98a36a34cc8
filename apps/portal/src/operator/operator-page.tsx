'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import { useUser, type User } from '../service/archive';
import { Empty, Loaded } from '../site/states';
import { Queries } from './queries';
import { ServiceStatus } from './status';
import { StorageUse } from './storage';
import { Usage } from './usage';
import '../styles/operator.css';

export function OperatorPage(): ReactNode {
  return (
    <div className="page operator">
      <h1>Operator</h1>
      <Loaded query={useUser()} waiting="Loading…">
        {(user) => <Panels user={user} />}
      </Loaded>
    </div>
  );
}

function Panels({ user }: { user: User | null }): ReactNode {
  if (!user?.isOperator)
    return (
      <Empty title="This page is for the archive’s operators">
        {user ? (
          <p>
            The command <code>almagest user grant-operator {user.name}</code> gives you that role.
          </p>
        ) : (
          <Link className="button primary" href="/account">
            Sign in
          </Link>
        )}
      </Empty>
    );
  return (
    <>
      <ServiceStatus />
      <Queries />
      <Usage />
      <StorageUse />
    </>
  );
}
