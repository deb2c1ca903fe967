import type { ReactNode } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import { useEditorState, useText } from "../draft/hooks.js";
import { ownKey } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, FlagField, TextField } from "../fields/fields.js";
import { PairsField } from "../fields/pairs-field.js";
import { Fold, Part } from "../fields/part.js";

const WATCHERS: readonly Spot["key"][] = ["capture", "output", "preRequest"];

/** `action` holds the command. */
export function CommandForm({ action, isLoad }: { readonly action: Spot; readonly isLoad?: boolean }): ReactNode {
  const at = action.at("command").short("script");
  const settings = ["shell", "cwd", "timeout", "env", "checkpoints"].map((key) => at.at(key));
  const pastes = useText(action.editor.root.at("substitution")).toLowerCase() === "text";
  // In the short form the script has the command's own path, and shows its problems.
  const whole = useEditorState(() => isMap(at.read())) ? at : at.at(ownKey("short"));
  return (
    <Part at={whole}>
      <TextField
        at={at.at("script")}
        label="Script"
        template
        keepEmpty
        rows={isLoad ? 3 : 6}
        placeholder="./export.sh --report {{report}}"
        help={`Type {{ for an attribute or a parameter. Its value ${pastes ? "is pasted in as it is" : "needs no quoting"}.`}
      />
      <Fold title="Shell, folder and environment" holds={settings}>
        <div className="columns call-three">
          <ChoiceField
            at={at.at("shell")}
            label="Shell"
            options={[
              ["", "sh, or cmd on Windows"],
              ["sh", "sh"],
              ["bash", "bash"],
              ["cmd", "cmd"],
              ["powershell", "PowerShell"],
            ]}
          />
          <TextField at={at.at("cwd")} label="Working folder" template placeholder="The run's" />
          <TextField
            at={at.at("timeout")}
            label="Time-out"
            template
            placeholder={WATCHERS.includes(action.key) ? "5m" : "None"}
          />
        </div>
        <PairsField at={at.at("env")} label="Environment" noun="variable" />
        {!isLoad && (
          <FlagField
            at={at.at("checkpoints")}
            label="Set a checkpoint at each label"
            help="A restart goes on at the last “# checkpoint: NAME” that was reached, or “:NAME” in cmd."
          />
        )}
      </Fold>
    </Part>
  );
}
