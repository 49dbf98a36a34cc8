import { pathOnHost } from '../service/base-path';

/** The service has begun any answer by then. A download that has begun needs its frame no longer. */
const FRAME_MILLISECONDS = 600_000;

/**
 * Has the browser fetch a file and stream it to disk. With `fields` it is a POST.
 *
 * The request goes to a hidden frame. A file never shows there, since the browser saves it. So whatever
 * does load is a failure, which thereby neither replaces the page nor gets saved.
 */
export function save(
  path: string,
  onFailure: (error: Error) => void,
  fields?: Readonly<Record<string, string>>,
): void {
  const frame = Object.assign(document.createElement('iframe'), {
    hidden: true,
    name: `download-${Math.random()}`,
  });
  document.body.append(frame);
  setTimeout(() => frame.remove(), FRAME_MILLISECONDS);
  frame.addEventListener('load', () => {
    if (frame.contentDocument?.URL === 'about:blank') return;
    onFailure(failureIn(frame.contentDocument));
    frame.remove();
  });

  const url = new URL(pathOnHost(path), location.origin);
  const form = Object.assign(document.createElement('form'), {
    method: fields ? 'post' : 'get',
    action: url.pathname,
    target: frame.name,
  });
  for (const [name, value] of fields ? Object.entries(fields) : url.searchParams)
    form.append(Object.assign(document.createElement('input'), { type: 'hidden', name, value }));
  document.body.append(form);
  form.submit();
  form.remove();
}

/** The browser's own error page cannot be read, and a proxy's is not JSON. */
function failureIn(page: Document | null): Error {
  try {
    const { error } = JSON.parse(page?.querySelector('pre')?.textContent ?? '') as {
      error: string;
    };
    return new Error(error);
  } catch {
    return new Error('The archive cannot be reached, or gave no answer that this page can read.');
  }
}

/** Saves a file that the page already holds. */
export function saveBlob(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FRAME_MILLISECONDS);
}
