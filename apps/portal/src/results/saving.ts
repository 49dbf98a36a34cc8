import { pathOnHost } from '../service/base-path';
import { causeInSodaError } from '../service/http';

/** The service has begun any answer by then. A download that has begun needs its frame no longer. */
const FRAME_MILLISECONDS = 600_000;

/**
 * Has the browser fetch a file and stream it to disk. With `fields` it is a POST.
 *
 * The request goes to a hidden frame. A file never shows there, since the browser saves it. So whatever
 * does load is a failure, which thereby neither replaces the page nor gets saved.
 */
export function save(path: string, onFailure: (error: Error) => void, fields?: FormData): void {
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
  for (const [name, value] of fields ?? url.searchParams) {
    form.append(inputOf(name, value));
    if (value instanceof File) form.enctype = 'multipart/form-data';
  }
  document.body.append(form);
  form.submit();
  form.remove();
}

function inputOf(name: string, value: string | File): HTMLInputElement {
  const input = document.createElement('input');
  if (typeof value === 'string') return Object.assign(input, { type: 'hidden', name, value });
  // A page can give a file field its file only by way of a transfer.
  const transfer = new DataTransfer();
  transfer.items.add(value);
  return Object.assign(input, { type: 'file', name, files: transfer.files });
}

/** The browser's own error page cannot be read, and a proxy's is not in a form of ours. */
function failureIn(page: Document | null): Error {
  const text = page?.querySelector('pre')?.textContent ?? '';
  try {
    return new Error(causeInSodaError(text) ?? (JSON.parse(text) as { error: string }).error);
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
