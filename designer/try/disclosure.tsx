import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";

/** Its content is not drawn while it is shut. */
export function Disclosure(props: { readonly title: string; readonly children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="stack tight">
      <Toggle isOpen={isOpen} onChange={setOpen}>
        {props.title}
      </Toggle>
      {isOpen && props.children}
    </div>
  );
}

interface ToggleProps {
  readonly isOpen: boolean;
  readonly onChange: (isOpen: boolean) => void;
  readonly children: ReactNode;
}

export function Toggle({ isOpen, onChange, children }: ToggleProps): ReactNode {
  return (
    <button type="button" className="try-toggle" aria-expanded={isOpen} onClick={() => onChange(!isOpen)}>
      <ChevronRight aria-hidden />
      {children}
    </button>
  );
}
