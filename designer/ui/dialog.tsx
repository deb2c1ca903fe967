import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from "react-aria-components";
import { Button } from "./button.js";
import { classes } from "./classes.js";
import { Store, useStore } from "./store.js";

export interface DialogProps {
  readonly title: string;
  /** Without it the dialog cannot be dismissed. */
  readonly onClose?: () => void;
  /** Enter, or a button with `type="submit"`. */
  readonly onSubmit?: () => void;
  /** The buttons after Cancel. Without any, there is no footer. */
  readonly actions?: ReactNode;
  readonly size?: "medium" | "wide";
  readonly children: ReactNode;
}

/** It is open while it is rendered. A click beside it does not close it, since that would lose what was typed. */
export function Dialog({ title, onClose, onSubmit, actions, size, children }: DialogProps): ReactNode {
  return (
    <ModalOverlay className="overlay" isOpen isKeyboardDismissDisabled={!onClose} onOpenChange={onClose}>
      <Modal className={classes("modal", size)}>
        <AriaDialog className="dialog">
          <form
            noValidate
            onSubmit={(event) => {
              event.preventDefault();
              // React's events rise through portals, to the form of a dialog below.
              event.stopPropagation();
              onSubmit?.();
            }}
          >
            <div className="dialog-head">
              <Heading slot="title">{title}</Heading>
              {onClose && (
                <Button variant="quiet" className="icon-only" icon={X} aria-label="Close" onPress={onClose} />
              )}
            </div>
            <div className="dialog-body stack">{children}</div>
            {actions && (
              <div className="dialog-foot">
                {onClose && <Button onPress={onClose}>Cancel</Button>}
                {actions}
              </div>
            )}
          </form>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

interface Question {
  readonly title: string;
  readonly message: ReactNode;
  /** The button that says yes. */
  readonly action: string;
  readonly danger?: boolean;
}

const asked = new Store<(Question & { answer: (yes: boolean) => void }) | undefined>(undefined);

export function confirm(question: Question): Promise<boolean> {
  return new Promise<boolean>((answer) => asked.set({ ...question, answer })).finally(() => asked.set(undefined));
}

export function Confirmations(): ReactNode {
  const question = useStore(asked);
  if (!question) return null;
  const { title, message, action, danger, answer } = question;
  const yes = (
    <Button type="submit" variant={danger ? "danger" : "primary"} autoFocus={!danger}>
      {action}
    </Button>
  );
  return (
    <Dialog title={title} onClose={() => answer(false)} onSubmit={() => answer(true)} actions={yes}>
      <div>{message}</div>
    </Dialog>
  );
}
