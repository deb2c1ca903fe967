// The parts that the pipeline shows, and which of them a path lies in.
import { listOf, mapOf, textOf } from "../draft/data.js";
import type { Data, Path, YamlText } from "../text/index.js";

export const SUB_STEPS = ["verify", "capture", "output", "abort"] as const;
export type SubStep = (typeof SUB_STEPS)[number];
export type Role = "pre" | "post" | "step" | SubStep | "preRequest" | "preset" | "connectionTest";

export const ROLES: Record<Role, { readonly title: string; readonly help: string }> = {
  pre: { title: "Before", help: "Runs once before the steps, for example to log in." },
  step: { title: "Step", help: "Makes one call, and judges its answer." },
  post: { title: "After", help: "Runs after the steps, also after a failure or an abort." },
  verify: { title: "Wait until done", help: "Polls until a rule says complete or fail." },
  capture: { title: "Capture progress", help: "Updates runtime parameters while the step runs." },
  output: { title: "Follow the log", help: "Adds the remote log to the job output while the step runs." },
  preRequest: { title: "Find the log", help: "Runs before each read of the log, to get its address or a token." },
  abort: { title: "On abort", help: "Runs when someone aborts the job during this step." },
  preset: { title: "Preset", help: "Settings that REST calls share. A call's own settings win." },
  connectionTest: { title: "Connection test", help: "Checks that a connection works, without running a job." },
};

export interface Shown {
  readonly role: Role;
  readonly path: Path;
  /** The step that it is, or hangs under. */
  readonly step?: Path;
}

/** The part that `selected` lies in, or the nearest one if that is gone. */
export function partAt(doc: YamlText, selected: Path = []): Shown | undefined {
  const [first, second] = selected;
  if ((first === "pre" || first === "post") && doc.get([first]) !== undefined)
    return { role: first, path: [first], step: [first] };
  if (first === "presets") {
    const names = doc.keysAt(["presets"]);
    const name = names.find((each) => each === String(second)) ?? names[0];
    if (name !== undefined) return { role: "preset", path: ["presets", name] };
  }
  if (first === "connectionTest" && doc.get([first]) !== undefined) {
    const inner = second === "steps" && selected.length > 2 && stepAt(doc, [first, second], selected.slice(2));
    return inner || { role: first, path: [first] };
  }
  return stepAt(doc, ["steps"], first === "steps" ? selected.slice(1) : []);
}

function stepAt(doc: YamlText, list: Path, [wanted, key, inner]: Path): Shown | undefined {
  const { length } = listOf(doc.get(list));
  if (length === 0) return undefined;
  const step = [...list, Math.min(Number(wanted) || 0, length - 1)];
  const role = SUB_STEPS.find((each) => each === key && doc.get([...step, each]) !== undefined);
  if (!role) return { role: "step", path: step, step };
  if (role === "output" && inner === "preRequest" && doc.get([...step, role, inner]) !== undefined)
    return { role: inner, path: [...step, role, inner], step };
  return { role, path: [...step, role], step };
}

export function nameOfStep(step: Data | undefined, index: number): string {
  return textOf(mapOf(step).name) || `Step ${index + 1}`;
}

export function titleOf(doc: YamlText, { role, path }: Shown): string {
  if (role === "step") return nameOfStep(doc.get(path), Number(path.at(-1)));
  return role === "preset" ? String(path[1]) : ROLES[role].title;
}

interface User {
  readonly label: string;
  readonly path: Path;
}

/** As `usersOf`, but it searches again only after a change outside the presets. */
export function rememberUsers(preset: string): (doc: YamlText) => User[] {
  let last: { searched: unknown[]; users: User[] } | undefined;
  return (doc) => {
    const searched = ["pre", "steps", "post", "connectionTest", "connection", "attributes"].map((key) =>
      doc.get([key]),
    );
    if (!last?.searched.every((data, index) => data === searched[index]))
      last = { searched, users: usersOf(doc, preset) };
    return last.users;
  };
}

/** Each call that starts from the preset, in the order in which they run. */
export function usersOf(doc: YamlText, preset: string): User[] {
  const within = (path: Path, label: string): User[] => [
    { label, path },
    ...SUB_STEPS.map((role) => ({ label: `${label}: ${ROLES[role].title}`, path: [...path, role] })),
    { label: `${label}: ${ROLES.preRequest.title}`, path: [...path, "output", "preRequest"] },
  ];
  const steps = (list: Path, prefix: string): User[] =>
    listOf(doc.get(list)).flatMap((step, index) => within([...list, index], prefix + nameOfStep(step, index)));
  const calls = [
    { label: ROLES.pre.title, path: ["pre"] },
    ...steps(["steps"], ""),
    { label: ROLES.post.title, path: ["post"] },
    { label: ROLES.connectionTest.title, path: ["connectionTest"] },
    ...steps(["connectionTest", "steps"], `${ROLES.connectionTest.title}: `),
    ...["connection", "attributes"].flatMap((key) =>
      doc.keysAt([key]).map((name) => ({ label: `Load button of ${name}`, path: [key, name, "load"] })),
    ),
  ];
  return calls.filter(({ path }) => doc.get([...path, "rest", "preset"]) === preset);
}
