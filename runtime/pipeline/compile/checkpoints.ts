// `checkpoints: true`: each label of a script sets the checkpoint of its name.
//
// sh has no goto, so each section but the last is put inside an `if`, which a restart skips until it reaches its
// checkpoint. All that is added stands on the labels' own lines, so the shell's errors name the author's lines.
import { type Place, Refusal } from "../../definitions/index.js";
import { type Label, type Shell, type Template, findLabels } from "../../expressions/index.js";

const NAME = /^\w[\w.-]{0,199}$/;
const FILE = "$JOBWRIGHT_CHECKPOINT_FILE";

/** `declared` is the shell that the author named. Where there is none, the script is checked as one for sh. */
export function compileCheckpoints(
  script: Template,
  declared: Shell | undefined,
  place: Place,
): (shell: Shell) => Template {
  const checked = declared ?? "sh";
  const compiled = insertCheckpoints(script, checked, (refusal) =>
    place.at(refusal.culprit === undefined ? "checkpoints" : "script").refuse(refusal),
  );
  return (shell) =>
    shell === checked
      ? compiled
      : insertCheckpoints(script, shell, (refusal) => {
          throw refusal;
        });
}

function insertCheckpoints(script: Template, shell: Shell, refuse: (refusal: Refusal) => void): Template {
  if (shell === "powershell") {
    const fix = "Call `jobwright checkpoint NAME` in the script instead.";
    refuse(new Refusal("checkpoints cannot be inserted into a PowerShell script", { fix }));
    return script;
  }
  const labelled = findLabels(script, shell);
  const refusals = checkLabels(labelled.labels, shell);
  refusals.forEach(refuse);
  if (refusals.length > 0) return script;
  const names = labelled.labels.map(({ name = "" }) => name);
  return labelled.rewrite((written, index) =>
    shell === "cmd" ? `${written}\n${forCmd(names[index] ?? "")}` : forSh(names, index),
  );
}

function checkLabels(labels: readonly Label[], shell: Shell): Refusal[] {
  if (labels.length === 0) {
    const fix =
      shell === "cmd"
        ? "Start each section with a line such as :load."
        : "Start each section with a line such as `# checkpoint: load`. For a batch file, add shell: cmd.";
    return [new Refusal("the script has no label to set a checkpoint at", { fix })];
  }
  const seen = new Set<string>();
  return labels.flatMap(({ name, source: culprit, topLevel }) => {
    const refusal = (message: string, fix: string): Refusal[] => [new Refusal(message, { fix, culprit })];
    if (name === undefined) return refusal("a label cannot hold a placeholder", "Write its name out.");
    if (!NAME.test(name)) return refusal(`"${name}" cannot be the name of a label`, "Use letters, digits, _, . and -.");
    if (!topLevel) {
      const fix = "Move it to the top level of the script, or call `jobwright checkpoint NAME` there.";
      return refusal(`the label "${name}" is inside another command, where a restart cannot begin`, fix);
    }
    const key = shell === "cmd" ? name.toLowerCase() : name;
    if (seen.has(key)) return refusal(`the label "${name}" is there twice`, "Give each label a name of its own.");
    seen.add(key);
    return [];
  });
}

/** Neither `if` nor `echo` changes the error level. */
function forCmd(name: string): string {
  return `@if defined JOBWRIGHT_CHECKPOINT_FILE >"%JOBWRIGHT_CHECKPOINT_FILE%" echo(${name}`;
}

function forSh(names: readonly string[], index: number): string {
  const close = index === 0 ? `_jobwright_status=$?; ${helpers(names)}` : "_jobwright_status=$?; fi";
  // On the left of `&&`, a status other than 0 does not trip `set -e`.
  const open = `_jobwright_enter ${names[index]} && :`;
  if (index === names.length - 1) return `${close}; ${open}`;
  return `${close}; if [ "\${_jobwright_skip:-${names[index]}}" = ${names[index]} ]; then ${open}`;
}

function helpers(names: readonly string[]): string {
  const unknown = `"the checkpoint \\"$_jobwright_skip\\" is not a label of this script: ${names.join(", ")}"`;
  // A restart must not repeat a section that was done, so the script stops unless the checkpoint is on disk.
  const write = [
    `printf '%s\\n' "$1" >| "${FILE}~"`,
    `{ command -p sync "${FILE}~" 2>/dev/null || :; }`,
    `command -p mv -f "${FILE}~" "${FILE}"`,
    `{ command -p sync "\${JOBWRIGHT_CHECKPOINT_FILE%/*}" 2>/dev/null || :; }`,
  ].join(" && ");
  const enter = [
    "_jobwright_skip=",
    `[ -z "\${JOBWRIGHT_CHECKPOINT_FILE-}" ] || [ -c "${FILE}" ] || { ${write}; } || ${fail('"the checkpoint $1 could not be set"')}`,
    'return "$_jobwright_status"',
  ];
  return [
    "_jobwright_skip=${JOBWRIGHT_CHECKPOINT_FILE:+${JOBWRIGHT_CHECKPOINT-}}",
    `case $_jobwright_skip in ''|${names.map((name) => `'${name}'`).join("|")}) ;; *) ${fail(unknown)};; esac`,
    `_jobwright_enter() { ${enter.join("; ")}; }`,
  ].join("; ");
}

function fail(message: string): string {
  return `{ printf 'jobwright: %s\\n' ${message} >&2; exit 1; }`;
}
