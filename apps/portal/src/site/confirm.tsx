import type { ReactNode } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { Problem } from './states';
import { onSingleClick, useAction } from './use-action';

interface Props {
  readonly question: string;
  /** The word on the button that says yes. */
  readonly verb: string;
  readonly act: () => Promise<unknown>;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Asks before something that cannot be undone, and stays until that has succeeded. */
export function Confirm({ question, verb, act, onClose, children }: Props): ReactNode {
  const action = useAction(() => act().then(onClose));
  return (
    <ModalOverlay isOpen onOpenChange={onClose} className="react-aria-ModalOverlay centred">
      <Modal className="confirm">
        <Dialog role="alertdialog" className="panel">
          <Heading slot="title">{question}</Heading>
          {children}
          <Problem error={action.error} />
          <div className="bar end">
            <button type="button" autoFocus onClick={onSingleClick(onClose)}>
              Cancel
            </button>
            <button
              type="button"
              className="primary"
              disabled={action.isPending}
              onClick={onSingleClick(action.start)}
            >
              {verb}
            </button>
          </div>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
