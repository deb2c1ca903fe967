// What can be done to an attribute as a whole. Each is one step of undo.
import { type AttributeType, isName } from "../../runtime/definitions/index.js";
import { bringBack, shelve } from "../calls/shelf.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Editor } from "../draft/editor.js";
import { anchorOf, followItems } from "../draft/held.js";
import type { Spot } from "../draft/spot.js";
import type { SectionKey } from "../form/compile.js";
import { TrialValues } from "../form/trial-values.js";
import { moveInTests, renameName, usesOf } from "../names/index.js";
import { type Path, type Written, startsWith } from "../text/index.js";
import { confirm } from "../ui/dialog.js";
import { count } from "../ui/words.js";
import { rulesReading } from "./dependencies.js";
import { freeAttributeName, nameFromLabel, placesOf } from "./naming.js";
import { SETTINGS, changesForType, fits, typeOf } from "./types.js";

const MOST_PLACES = 8;

export function addAttribute(editor: Editor, section: SectionKey, type: AttributeType): void {
  const { data } = editor.state.doc;
  const at = editor.root.at(section, freeAttributeName(data, "attribute"));
  at.write(changesForType(undefined, type, data));
  editor.view.reveal(at.path);
}

/** For an attribute that nothing uses yet: its name follows its label. */
export function labelAndName(at: Spot, label: string): void {
  const { editor } = at;
  const name = freeAttributeName(editor.state.doc.data, nameFromLabel(label), String(at.key));
  editor.batch(
    () => {
      at.at("label").fill(label || undefined);
      if (name !== at.key) at.rename(name);
    },
    anchorOf([sectionOf(at), "label"]),
  );
  followName(at, name);
}

export function renameAttribute(at: Spot, name: string): void {
  const { editor } = at;
  const { held, shelved } = editor.state;
  const follow = (key: Path[number]): Path[number] => (key === at.key ? name : key);
  editor.batch(() => {
    editor.replace(renameName(editor.sources, String(at.key), name), followItems(held, [sectionOf(at)], follow));
    editor.change({ shelved: followItems(shelved, [sectionOf(at)], follow) });
  });
  followName(at, name);
}

function followName(at: Spot, name: string): void {
  const { editor } = at;
  const selected = editor.view.state.selected.attributes;
  TrialValues.of(editor).rename(String(at.key), name);
  if (selected && startsWith(selected, at.path)) editor.view.select([sectionOf(at), name]);
}

export function duplicateAttribute(at: Spot): void {
  const { editor } = at;
  const { doc } = editor.state;
  const section = editor.root.at(sectionOf(at));
  const [name, names] = [String(at.key), doc.keysAt(section.path)];
  const copy = section.at(freeAttributeName(doc.data, isName(name) ? name : nameFromLabel(name)));
  const label = textOf(mapOf(at.read()).label);
  editor.batch(() => {
    copy.write(copyOf(at));
    if (label) copy.at("label").write(`${label} copy`);
    section.move(names.length, names.indexOf(name) + 1);
  });
  editor.view.reveal(copy.path);
}

export function moveToSection(at: Spot, section: SectionKey): void {
  const { editor } = at;
  const target = editor.root.at(section, at.key);
  const { doc, files, held, shelved } = editor.state;
  const follow = <Placed extends { at: Path }>(each: Placed): Placed =>
    startsWith(each.at, at.path) ? { ...each, at: each.at.with(0, section) } : each;
  editor.change({
    doc: doc.relocate(at.path, target.path),
    files: moveInTests(files, doc.data, String(at.key), section),
    held: held.map(follow),
    shelved: shelved.map(follow),
  });
  editor.view.reveal(target.path);
}

export async function removeAttribute(at: Spot): Promise<void> {
  const { editor } = at;
  const { doc } = editor.state;
  const name = String(at.key);
  const uses = usesOf(doc, name).filter((path) => !startsWith(path, at.path));
  const places = placesOf(doc.data, uses);
  const message = (
    <div className="stack tight">
      <p>It is used in these places, which will have problems until you change them:</p>
      <ul className="attributes-uses">
        {places.slice(0, MOST_PLACES).map((place) => (
          <li key={place}>{place}</li>
        ))}
        {places.length > MOST_PLACES && <li>{count(places.length - MOST_PLACES, "other")}</li>}
      </ul>
    </div>
  );
  if (places.length > 0 && !(await confirm({ title: `Remove ${name}?`, message, action: "Remove", danger: true })))
    return;
  const names = doc.keysAt([sectionOf(at)]);
  const neighbour = names[names.indexOf(name) + 1] ?? names[names.indexOf(name) - 1];
  remove(at);
  editor.view.reveal(neighbour === undefined ? [sectionOf(at)] : [sectionOf(at), neighbour]);
}

/**
 * The shelf takes the settings that the new type lacks, and gives them back to a type that has them: the arrow keys
 * pass through every type on the way to the one that is wanted.
 */
export async function changeType(at: Spot, type: AttributeType): Promise<void> {
  const { editor } = at;
  const isChoice = ["select", "toggle"].includes(typeOf(at.read()));
  const rules = isChoice && type !== typeOf(at.read()) ? rulesReading(editor.state.doc.data, String(at.key)) : [];
  const question = {
    title: "Change the type?",
    message: `This removes ${count(rules.length, "dependency rule")} that ${rules.length === 1 ? "reads" : "read"} its value.`,
    action: "Change the type",
  };
  if (rules.length > 0 && !(await confirm(question))) return;
  editor.batch(() => {
    for (const setting of SETTINGS.filter((each) => fits(each, type)))
      if (at.at(setting).read() === undefined) bringBack(editor, { at: at.at(setting) });
    for (const [key, value] of Object.entries(changesForType(at.read(), type, editor.state.doc.data))) {
      if (value === undefined && key !== "type" && at.at(key).read() !== undefined) shelve(editor, { at: at.at(key) });
      at.at(key).write(value);
    }
    for (const index of rules.toReversed()) editor.root.at("dependencies").sparse().at(index).write(undefined);
  });
}

function sectionOf({ path }: Spot): Path[number] {
  return path[0] ?? "attributes";
}

function copyOf(at: Spot): Written {
  return (at.read() && at.editor.state.doc.copy(at.path)) || {};
}

function remove(at: Spot): void {
  at.editor.root.at(sectionOf(at)).sparse().at(at.key).write(undefined);
}
