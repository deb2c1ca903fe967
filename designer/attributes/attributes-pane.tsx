import { ListChecks, Plus } from "lucide-react";
import { type ReactNode, memo, useState } from "react";
import { Link } from "../app/router.js";
import { route } from "../api/request.js";
import { useEditor, useEditorState, useKeys, useSelected } from "../draft/hooks.js";
import { SECTIONS, type SectionKey } from "../form/compile.js";
import { TrialInputs } from "../form/trial-inputs.js";
import type { Path } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/feedback.js";
import { addAttribute } from "./actions.js";
import { AttributeEditor } from "./attribute-editor.js";
import { type AddAttribute, AttributeList } from "./attribute-list.js";
import "./attributes.css";
import { DependenciesForm } from "./dependencies-form.js";
import { ShownParameters } from "./shown-parameters.js";

type Names = Record<SectionKey, readonly string[]>;

/** An attribute by its place, which a renaming leaves as it is. */
interface Slot {
  readonly section: SectionKey;
  readonly index: number;
}

export function AttributesPane(): ReactNode {
  const editor = useEditor();
  const names: Names = {
    connection: useKeys(editor.root.at("connection")),
    attributes: useKeys(editor.root.at("attributes")),
  };
  const selected = useSelected("attributes") ?? [];
  const [part] = selected;
  const [last, setLast] = useState<Slot>();
  const slot = part === "dependencies" || part === "show" ? undefined : slotOf(selected, names, last);
  if (slot && !isSame(slot, last)) setLast(slot);
  // The attribute that was just added. Once another part is opened it may get uses, and its name stays.
  const [fresh, setFresh] = useState<Slot>();
  if (fresh && !isSame(fresh, slot)) setFresh(undefined);

  const add: AddAttribute = (section, type) => {
    addAttribute(editor, section, type);
    setFresh({ section, index: names[section].length });
  };
  const path = slot ? [slot.section, names[slot.section][slot.index] ?? ""] : selected.slice(0, 1);
  return (
    <div className="attributes">
      <AttributeList names={names} current={path} onAdd={add} />
      <div className="attributes-main scroll">
        <div key={slot ? `${slot.section} ${slot.index}` : part} ref={startAtTop} className="attributes-editor scroll">
          {slot ? (
            <AttributeEditor at={editor.at(path)} isNew={Boolean(fresh)} onNamed={() => setFresh(undefined)} />
          ) : part === "dependencies" ? (
            <DependenciesForm />
          ) : part === "show" ? (
            <ShownParameters />
          ) : (
            <NoAttributes onAdd={add} />
          )}
        </div>
        <Preview />
      </div>
    </div>
  );
}

/** After an undo the selected name can be gone. What now has its place is then the likeliest to be it. */
function slotOf([part, key]: Path, names: Names, last: Slot | undefined): Slot | undefined {
  const sections = SECTIONS.toSorted((a, b) => Number(b === part) - Number(a === part));
  const slots = [
    ...sections.map((section) => ({ section, index: key === undefined ? -1 : names[section].indexOf(String(key)) })),
    ...(last ? [{ section: last.section, index: Math.min(last.index, names[last.section].length - 1) }] : []),
    ...sections.map((section) => ({ section, index: 0 })),
  ];
  return slots.find(({ section, index }) => names[section][index] !== undefined);
}

/** In a narrow pane the editor scrolls together with the preview, which stays when another part is opened. */
function startAtTop(editor: HTMLElement | null): void {
  editor?.parentElement?.scrollTo(0, 0);
}

function isSame(one: Slot, other: Slot | undefined): boolean {
  return one.section === other?.section && one.index === other.index;
}

function NoAttributes({ onAdd }: { readonly onAdd: AddAttribute }): ReactNode {
  const actions = (
    <>
      <Button icon={Plus} onPress={() => onAdd("connection", "text")}>
        Connection attribute
      </Button>
      <Button icon={Plus} variant="primary" onPress={() => onAdd("attributes", "text")}>
        Job attribute
      </Button>
    </>
  );
  return (
    <Empty icon={ListChecks} title="No attributes yet" actions={actions}>
      Attributes are the fields that users fill in, and steps read them as <code>{"{{name}}"}</code>. Put what many jobs
      share, such as a server and its password, in the connection.
    </Empty>
  );
}

const Preview = memo(function Preview(): ReactNode {
  const { name } = useEditor();
  const isPublished = useEditorState(({ base }) => base !== undefined);
  return (
    <section aria-label="Preview" className="attributes-preview scroll stack">
      <div>
        <h2>Preview</h2>
        <p className="help">What users get. Your tries use these values.</p>
      </div>
      <TrialInputs />
      {isPublished && (
        <p className="help">
          <Link href={route`/connections?plugin=${name}`}>Stored connections of this plug-in</Link>
        </p>
      )}
    </section>
  );
});
