import { useEffect, useEffectEvent, type ReactNode } from 'react';
import { Dialog, Heading, Modal } from 'react-aria-components';

interface SheetProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Up to this width in pixels, a sheet covers the page and so looks like a page of its own. */
const COVERING_WIDTH = 680;

function isSheetEntry(): boolean {
  return (history.state as { isSheet?: true } | null)?.isSheet ?? false;
}

/** Gives a covering sheet an entry in the history, so that Back closes it and stays on the page. */
function useClosingOnBack(onClose: () => void): void {
  const close = useEffectEvent(onClose);
  useEffect(() => {
    if (innerWidth > COVERING_WIDTH) return;
    const onBack = (): void => close();
    // A reload leaves the entry of the sheet that was open.
    if (!isSheetEntry()) history.pushState({ isSheet: true }, '');
    addEventListener('popstate', onBack);
    return () => {
      removeEventListener('popstate', onBack);
      // A sheet that is open by now takes the entry over.
      if (isSheetEntry() && !document.querySelector('.sheet')) history.back();
    };
  }, []);
}

/** A dialog that slides over the page. */
export function Sheet({ title, onClose, children }: SheetProps): ReactNode {
  useClosingOnBack(onClose);
  return (
    <Modal isOpen isDismissable onOpenChange={onClose} className="sheet">
      <Dialog>
        <div className="bar">
          <Heading slot="title">{title}</Heading>
          <button type="button" onClick={onClose}>
            Close
          </button>
        </div>
        {children}
      </Dialog>
    </Modal>
  );
}
