import type { ReactNode } from 'react';
import { Shell } from '../site/shell';
import '../styles/base.css';
import '../styles/controls.css';
import '../styles/layout.css';
import '../styles/home.css';
import '../styles/site.css';
import '../styles/search.css';
import '../styles/editor.css';
import '../styles/tables.css';
import '../styles/jobs.css';
import '../styles/plots.css';
import '../styles/grid.css';
import '../styles/frames.css';
import '../styles/viewer.css';
import '../styles/downloads.css';
import '../styles/targets.css';

/** Runs before the first paint, so that a chosen theme does not flash. */
const APPLY_THEME = "try{document.documentElement.dataset.theme=localStorage.theme||''}catch{}";

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" data-base-path={process.env.BASE_PATH} suppressHydrationWarning>
      <body>
        <script>{APPLY_THEME}</script>
        <noscript>
          The portal needs JavaScript. The TAP service at {`${process.env.BASE_PATH}/tap`} does not.
        </noscript>
        <Shell>{children}</Shell>
      </body>
    </html>
  );
}
