import type { ReactNode } from 'react';
import { Dialog, Heading, Modal } from 'react-aria-components';

interface SheetProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** A dialog that slides over the page. */
export function Sheet({ title, onClose, children }: SheetProps): ReactNode {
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
