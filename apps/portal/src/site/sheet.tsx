import { createContext, useContext, useEffect, useEffectEvent, type ReactNode } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';

interface SheetProps {
  readonly title: string;
  /** For what needs most of the window, such as an image. */
  readonly isWide?: boolean;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Up to this width in pixels, a sheet covers the page and so looks like a page of its own. */
const COVERING_WIDTH = 680;

/** How many sheets lie under what is rendered. One sheet can open another over itself. */
const SheetDepth = createContext(0);

/** How many sheets are open at this entry of the history. */
function sheetsInEntry(): number {
  return (history.state as { sheets?: number } | null)?.sheets ?? 0;
}

/** Gives a covering sheet an entry in the history, so that Back closes it and stays on the page. */
function useClosingOnBack(depth: number, onClose: () => void): void {
  const close = useEffectEvent(onClose);
  useEffect(() => {
    if (innerWidth > COVERING_WIDTH) return;
    const onBack = (): void => {
      if (sheetsInEntry() < depth) close();
    };
    // A reload leaves the entry of the sheet that was open.
    if (sheetsInEntry() < depth) history.pushState({ sheets: depth }, '');
    addEventListener('popstate', onBack);
    return () => {
      removeEventListener('popstate', onBack);
      // A sheet that is open by now takes the entry over.
      if (sheetsInEntry() > document.querySelectorAll('.sheet').length) history.back();
    };
  }, [depth]);
}

/** A dialog that slides over the page. */
export function Sheet({ title, isWide, onClose, children }: SheetProps): ReactNode {
  const depth = useContext(SheetDepth) + 1;
  useClosingOnBack(depth, onClose);
  return (
    // Inside another sheet, a Modal would not make an overlay of its own.
    <ModalOverlay isOpen isDismissable onOpenChange={onClose}>
      <Modal className={isWide ? 'sheet wide' : 'sheet'}>
        <Dialog>
          <div className="bar">
            <Heading slot="title">{title}</Heading>
            <button type="button" onClick={onClose}>
              Close
            </button>
          </div>
          <SheetDepth value={depth}>{children}</SheetDepth>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
