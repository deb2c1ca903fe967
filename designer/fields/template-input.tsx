import { Braces, Plus } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { Popover } from "react-aria-components";
import type { Spot } from "../draft/spot.js";
import { Button } from "../ui/button.js";
import { Badge } from "../ui/feedback.js";
import { TextInput, type TextInputProps } from "../ui/inputs.js";
import { KIND_LABELS, type Offer, createAttribute, offersFor, referenceAt } from "./offers.js";

type Control = HTMLInputElement & HTMLTextAreaElement;
const TONES = { connection: "info", job: "good", parameter: "warning", run: "neutral" } as const;

/** A text field in which `{{` offers the names that exist at `at`, and can make a new attribute. */
export function TemplateInput({ at, ...props }: TextInputProps & { readonly at: Spot }): ReactNode {
  const { value, onChange } = props;
  const { editor } = at;
  const input = useRef<Control>(null);
  const listId = useId();
  // The caret, for as long as offers are wanted there.
  const [caret, setCaret] = useState<number>();
  const [active, setActive] = useState(0);
  const nextCaret = useRef<number>(undefined);
  const reference = caret === undefined ? undefined : referenceAt(value, caret);
  const offers = reference ? offersFor(editor.state.doc.data, at.path, reference.typed) : [];
  const isOpen = offers.length > 0;

  useLayoutEffect(() => {
    if (nextCaret.current !== undefined) input.current?.setSelectionRange(nextCaret.current, nextCaret.current);
    nextCaret.current = undefined;
  });

  function splice(start: number, end: number, text: string): number {
    onChange(value.slice(0, start) + text + value.slice(end));
    return (nextCaret.current = start + text.length);
  }
  function offerAt(position: number | undefined): void {
    setCaret(position);
    setActive(0);
  }
  function accept(offer: Offer): void {
    if (!reference) return;
    if (offer.isNew) createAttribute(editor, offer);
    splice(reference.start, reference.end, `{{${offer.name}}}`);
    offerAt(undefined);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const offer = offers[active];
    if (!offer || event.nativeEvent.isComposing) return;
    if (event.key === "ArrowDown") setActive((active + 1) % offers.length);
    else if (event.key === "ArrowUp") setActive((active + offers.length - 1) % offers.length);
    else if (event.key === "Enter" || (event.key === "Tab" && !event.shiftKey && !offer.isNew)) accept(offer);
    else if (event.key === "Escape") offerAt(undefined);
    else return /^(Arrow|Home|End)/.test(event.key) ? offerAt(undefined) : undefined;
    event.preventDefault();
    event.stopPropagation();
  }
  function startReference(): void {
    const { selectionStart, selectionEnd } = input.current ?? {};
    input.current?.focus();
    offerAt(splice(selectionStart ?? value.length, selectionEnd ?? value.length, "{{"));
  }

  return (
    <>
      <TextInput
        mono
        {...props}
        control={{
          ref: input,
          "aria-autocomplete": "list",
          "aria-controls": isOpen ? listId : undefined,
          "aria-activedescendant": isOpen ? `${listId}-${active}` : undefined,
          onKeyDown,
          onChange: ({ target }: { target: HTMLInputElement | HTMLTextAreaElement }) => {
            onChange(target.value);
            offerAt(target.selectionStart ?? undefined);
          },
          onBlur: () => offerAt(undefined),
          onClick: () => offerAt(undefined),
        }}
        adornment={
          // Typing {{ is the keyboard's way.
          <Button
            variant="quiet"
            small
            className="icon-only"
            icon={Braces}
            aria-label="Insert a name"
            excludeFromTabOrder
            preventFocusOnPress
            onPress={startReference}
          />
        }
      />
      {isOpen && (
        <Popover className="popover" triggerRef={input} isOpen isNonModal placement="bottom start" offset={4}>
          <OfferList id={listId} offers={offers} active={active} onAccept={accept} />
        </Popover>
      )}
    </>
  );
}

function OfferList(props: {
  id: string;
  offers: readonly Offer[];
  active: number;
  onAccept: (offer: Offer) => void;
}): ReactNode {
  const { id, offers, active, onAccept } = props;
  useLayoutEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [id, active]);
  return (
    <ul
      id={id}
      role="listbox"
      aria-label="Names"
      className="menu scroll name-offers"
      tabIndex={0}
      onMouseDown={(event) => event.preventDefault()}
    >
      {offers.map((offer, index) => (
        <li
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === active}
          className="menu-item"
          onClick={() => onAccept(offer)}
        >
          {offer.isNew ? (
            <>
              <Plus aria-hidden />
              <span className="truncate">
                New {offer.kind} attribute <code>{offer.name}</code>
              </span>
            </>
          ) : (
            <>
              <span className="mono truncate">{offer.name}</span> <span className="muted truncate">{offer.label}</span>{" "}
              <Badge tone={TONES[offer.kind]}>{KIND_LABELS[offer.kind]}</Badge>
            </>
          )}
        </li>
      ))}
    </ul>
  );
}
