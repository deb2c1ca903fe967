// What a document that has passed its checks changes.
import { type Flags, type TreeNode, toList } from "../definitions/index.js";
import type { Scheduled } from "../scheduler/index.js";
import { partsBetween } from "./compare.js";
import type { Differ } from "./difference.js";
import { flagsFlipped, flagsOf, withoutFlags } from "./flags.js";
import { startedBy } from "./flow/start-loops.js";
import { isSubject } from "./flow/subjects.js";
import type { Member } from "./kind.js";
import { alertKind } from "./kinds/alert.js";
import { takesFiles } from "./kinds/index.js";
import { pluginKind } from "./kinds/plugin.js";
import { type Key, idOf } from "./names.js";
import type { Written } from "./read.js";
import { renderJson, renderYaml } from "./render.js";
import { holdsSecret, isSame, secretsOf, valuesOf } from "./secrets.js";
import type { Content, Facts } from "./shelf.js";
import { tidied } from "./text.js";
import { entriesOf, textAt, treeOf } from "./tree.js";
import { type Overlay, keyOf } from "./world.js";

export interface PlannedChange extends Key {
  /** The number of the revision that there is now. */
  readonly current?: number;
  /** Undefined if it is unchanged. */
  readonly next?: NextRevision;
  readonly diff: string;
}

export interface NextRevision {
  readonly content: Content;
  readonly facts: Facts;
  readonly references: readonly Key[];
  readonly hostReads: readonly Key[];
  /** Its kind's `adminKey`, if this revision or the one that it replaces has it. */
  readonly adminKey?: string;
  /** The flags that differ from those of the revision that it replaces. */
  readonly flips: Flags;
  /** Nothing but those differs. */
  readonly onlyFlags: boolean;
  /** The revision that it replaces is read-only, and more than that flag differs. */
  readonly breaksLock: boolean;
}

/** The names under which a stored document is masked now. */
export function storedSecrets(key: Key, world: Overlay): string[] {
  const { plugin = "", secrets = [] } = world.storedAs(key)?.head.facts ?? {};
  return [...secrets, ...(world.storedAs({ kind: pluginKind.name, name: plugin })?.head.facts.secrets ?? [])];
}

export function changeOf(document: Member & Written, world: Overlay, differ: Differ): PlannedChange {
  const { kind, name, place, definition, files } = document;
  const key = keyOf(document);
  const stored = world.storedAs(key);
  const { setter } = kind;
  const values = setter ? valuesOf(place.node, setter) : new Map<string, TreeNode>();
  const isSealed =
    (setter !== undefined && setter.group !== "job") ||
    [...values].some(([each, node]) => document.secrets.includes(each) && holdsSecret(node));
  const json = renderJson(ordered(document));
  const content: Content = {
    json,
    text: isSealed ? undefined : (document.text ?? renderYaml(ordered(document))),
    files: takesFiles(kind) ? (files ?? stored?.content.files ?? {}) : undefined,
  };
  const earlier = stored && setter ? treeOf(JSON.parse(stored.content.json)) : undefined;
  const meansTheSame =
    stored?.content.json === json || (earlier !== undefined && isSame(earlier, treeOf(JSON.parse(json))));
  // JSON has no comments and no layout, so it takes none away.
  const readsTheSame = document.text === undefined || isSealed || readsAs(document, stored?.content.text);
  if (meansTheSame && readsTheSame && JSON.stringify(content.files) === JSON.stringify(stored?.content.files)) {
    return { ...key, current: stored?.head.number, diff: "" };
  }

  const hidden = [
    ...storedSecrets(key, world),
    ...document.secrets,
    ...secretsOf(world.plugin(stored?.head.facts.plugin)),
  ];
  const kept =
    meansTheSame && document.text === undefined && stored ? { ...content, text: stored.content.text } : content;
  const diffs = partsBetween(key, stored && { content: stored.content, secrets: hidden }, {
    content: kept,
    secrets: document.secrets,
  }).map(({ path, before, after }) => differ.between(path, before, after));
  const flags = flagsOf(place.node);
  const flips = flagsFlipped(stored?.head.facts ?? {}, flags);
  const onlyFlags = stored !== undefined && Object.keys(flips).length > 0 && differInFlags(stored.content, content);
  const next = {
    onlyFlags,
    content: kept,
    flips,
    breaksLock: stored?.head.facts.readOnly === true && !(onlyFlags && flips.disabled === undefined),
    facts:
      kind === pluginKind
        ? { ...flags, secrets: secretsOf(world.plugin(name)) }
        : {
            ...flags,
            plugin: setter && textAt(place.node, "plugin"),
            account: textAt(place.node, "account"),
            secrets: document.secrets,
            hasAlerts: kind === alertKind || entriesOf(place.node).has("alerts") || undefined,
            hasVariables: (kind.name === "queue" && entriesOf(place.node).has("variables")) || undefined,
          },
    references: distinct([
      ...(kind.references?.(definition) ?? []),
      ...(isSubject(key) ? startedBy(definition as Scheduled) : []),
    ]),
    hostReads: kind.hostReads?.(place) ?? [],
    adminKey:
      adminKeyOf(kind, place.node) ??
      (stored && kind.adminKey ? adminKeyOf(kind, earlier ?? treeOf(JSON.parse(stored.content.json))) : undefined),
  };
  return { ...key, current: stored?.head.number, next, diff: diffs.join("") };
}

/** Comments and the order of keys may differ, since a client that knows only JSON cannot keep them. */
function differInFlags(before: Content, after: Content): boolean {
  // As text, since parsing would round a plug-in's long numbers.
  const [old, fresh] = [before, after].map(({ json }) =>
    withoutFlags(treeOf(JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, quoted)))),
  );
  return isSame(old, fresh) && JSON.stringify(before.files) === JSON.stringify(after.files);
}

function quoted(token: string, number: string | undefined): string {
  return number === undefined ? token : `"${number}"`;
}

function readsAs({ text = "", verbatim }: Written, stored: string | undefined): boolean {
  if (verbatim || stored === undefined) return text === stored;
  return stored.trim() === text.trim() || tidied(stored) === text.trim();
}

/** With `kind` and `name` first, and as text whatever they look like. */
function ordered({ kind, name, place: { node } }: Member): TreeNode {
  const rest = [...entriesOf(node)].filter(([key]) => key !== "kind" && key !== "name");
  return { ...node, value: new Map([...entriesOf(treeOf({ kind: kind.name, name })), ...rest]) };
}

function distinct(keys: readonly Key[]): Key[] {
  return [...new Map(keys.map(({ kind, name }) => [idOf({ kind, name }), { kind, name }])).values()];
}

function adminKeyOf(kind: Member["kind"], node: TreeNode): string | undefined {
  return toList(kind.adminKey).find((key) => entriesOf(node).get(key)?.value) ?? kind.adminKeyIn?.(node);
}
