import {
  ArrowLeftRight,
  Copy,
  Eye,
  FileText,
  GitFork,
  Heading,
  KeyRound,
  List,
  type LucideIcon,
  Plus,
  Search,
  SquareChevronDown,
  Text,
  ToggleLeft,
  Trash2,
  Type,
} from "lucide-react";
import { type KeyboardEvent, type ReactNode, memo } from "react";
import type { AttributeType } from "../../runtime/definitions/index.js";
import { useClaim, useEditor, useEditorState, useItems, useKeys, useText } from "../draft/hooks.js";
import { Part, ProblemMark } from "../fields/part.js";
import { SECTIONS, type SectionKey } from "../form/compile.js";
import type { Path } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Menu, MoreMenu } from "../ui/menu.js";
import { duplicateAttribute, moveToSection, removeAttribute } from "./actions.js";
import { reorderEntries } from "./reorder.js";
import { TYPES, typeOf, typesIn } from "./types.js";

export type AddAttribute = (section: SectionKey, type: AttributeType) => void;

const ICONS: Record<AttributeType, LucideIcon> = {
  text: Type,
  textarea: Text,
  password: KeyRound,
  select: SquareChevronDown,
  toggle: ToggleLeft,
  list: List,
  lookup: Search,
  file: FileText,
  label: Heading,
};

const WORDS = {
  connection: { title: "Connection attributes", noun: "connection", none: "How to reach the system." },
  attributes: { title: "Job attributes", noun: "job", none: "What each job can choose." },
};

interface ListProps {
  readonly names: Record<SectionKey, readonly string[]>;
  readonly current: Path;
  readonly onAdd: AddAttribute;
}

export function AttributeList({ names, current: [part, key], onAdd }: ListProps): ReactNode {
  const { root } = useEditor();
  const rules = useItems(root.at("dependencies")).length;
  const shown = useKeys(root.at("show")).length;
  return (
    <nav className="attributes-list scroll" aria-label="Attributes">
      {SECTIONS.map((section) => {
        const { title, noun, none } = WORDS[section];
        const entries = typesIn(section).map((type) => ({
          ...TYPES[type],
          icon: ICONS[type],
          onAction: () => onAdd(section, type),
        }));
        return (
          <Part key={section} at={root.at(section)} className="attributes-group">
            <div className="row attributes-group-head">
              <h2 className="side-heading grow">{title}</h2>
              <Menu entries={entries}>
                <Button small variant="quiet" icon={Plus} aria-label={`Add a ${noun} attribute`}>
                  Add
                </Button>
              </Menu>
            </div>
            {names[section].length === 0 && <p className="help">{none}</p>}
            <ul aria-label={title}>
              {names[section].map((name, index, { length }) => (
                <Row
                  key={name}
                  {...{ section, name, index }}
                  total={length}
                  isCurrent={part === section && key === name}
                />
              ))}
            </ul>
          </Part>
        );
      })}
      <ul className="attributes-group">
        <PartRow part="dependencies" label="Dependencies" icon={GitFork} size={rules} current={part} />
        <PartRow part="show" label="Shown parameters" icon={Eye} size={shown} current={part} />
      </ul>
    </nav>
  );
}

interface RowProps {
  readonly section: SectionKey;
  readonly name: string;
  readonly index: number;
  readonly total: number;
  readonly isCurrent: boolean;
}

const Row = memo(function Row({ section, name, index, total, isCurrent }: RowProps): ReactNode {
  const { root, view } = useEditor();
  const at = root.at(section, name);
  // The row's mark stands for its problems, which would otherwise pile up above the list.
  useClaim(at);
  const label = useText(at.at("label"));
  const type = useEditorState(() => typeOf(at.read()));
  const other = section === "connection" ? "attributes" : "connection";
  const isTaken = useEditorState(() => root.at(other, name).read() !== undefined);
  const Icon = ICONS[type];
  function moveTo(to: number): void {
    if (to < 0 || to >= total) return;
    view.select(at.path);
    root.at(section).move(index, to);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (!event.altKey || (event.key !== "ArrowUp" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    moveTo(event.key === "ArrowUp" ? index - 1 : index + 1);
  }
  return (
    <li className="attributes-row">
      <button type="button" aria-current={isCurrent} onClick={() => view.select(at.path)} onKeyDown={onKeyDown}>
        <Icon aria-hidden />
        <span className="truncate">
          {label} <span className={label ? "mono muted" : "mono"}>{name}</span>
        </span>
        <ProblemMark paths={[at.path]} />
      </button>
      <MoreMenu
        label={`Actions for ${name}`}
        entries={[
          ...reorderEntries(index, total, moveTo),
          { label: "Duplicate", icon: Copy, onAction: () => duplicateAttribute(at) },
          {
            label: `Move to the ${WORDS[other].noun}`,
            icon: ArrowLeftRight,
            help: typesIn(other).includes(type) ? undefined : "A connection cannot have a lookup",
            disabled: isTaken || !typesIn(other).includes(type),
            onAction: () => moveToSection(at, other),
          },
          { label: "Remove", icon: Trash2, danger: true, onAction: () => void removeAttribute(at) },
        ]}
      />
    </li>
  );
});

function PartRow(props: { part: string; label: string; icon: LucideIcon; size: number; current: unknown }): ReactNode {
  const { part, label, icon: Icon, size, current } = props;
  const { view } = useEditor();
  return (
    <li className="attributes-row">
      <button type="button" aria-current={current === part} onClick={() => view.select([part])}>
        <Icon aria-hidden />
        <span className="truncate">{label}</span>
        <ProblemMark paths={[[part]]} /> {size > 0 && <span className="muted attributes-size">{size}</span>}
      </button>
    </li>
  );
}
