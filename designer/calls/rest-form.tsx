import { ArrowRight, BookmarkPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { mapOf, textOf } from "../draft/data.js";
import { useData, useEditorState, useKeys, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, TextField } from "../fields/fields.js";
import { PairsField } from "../fields/pairs-field.js";
import { Fold, Part } from "../fields/part.js";
import { type Data, startsWith } from "../text/index.js";
import { Button } from "../ui/button.js";
import { BodyForm } from "./body-form.js";
import { HttpSettings } from "./http-settings.js";
import { OpenChoice } from "./open-choice.js";
import { PresetNameDialog } from "./preset-name-dialog.js";
import { SecretField } from "./secret-field.js";
import { bodyKindOf, saveAsPreset } from "./shapes.js";
import { UrlField } from "./url-field.js";
import { useInherited } from "./use-inherited.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"].map((each) => [each, each] as const);

/** `at` is a request, or a preset. */
export function RestForm({ at, isPreset }: { readonly at: Spot; readonly isPreset?: boolean }): ReactNode {
  const inherited = useInherited(at);
  const hasBody = useEditorState(() => bodyKindOf(at.read()) !== undefined);
  return (
    <Part at={at}>
      {!isPreset && <PresetChoice at={at} />}
      <div className="call-target">
        <OpenChoice
          at={at.at("method")}
          label="Method"
          otherLabel="Other method"
          options={METHODS}
          fallback={textOf(inherited.method) || "GET"}
          explicit={hasBody}
        />
        <UrlField at={at.at("url")} label="URL" placeholder={textOf(inherited.url) || "https://api.example.com"} />
        <UrlField at={at.at("path")} label="Path" placeholder={textOf(inherited.path) || "/"} />
      </div>
      <PairsField at={at.at("query")} label="Query" noun="parameter" repeats help={supplied(inherited.query)} />
      <PairsField
        at={at.at("headers")}
        label="Headers"
        noun="header"
        help={supplied(inherited.headers)}
        valueField={headerValue}
      />
      <BodyForm at={at} />
      <div className="call-folds">
        <HttpSettings at={at} />
        <Fold title="Cookies" holds={[at.at("cookie")]}>
          <Cookies at={at.at("cookie")} isInherited={inherited.cookie !== undefined} />
        </Fold>
      </div>
    </Part>
  );
}

function supplied(pairs: Data | undefined): string | undefined {
  const names = Object.keys(mapOf(pairs));
  return names.length > 0 ? `From the preset: ${names.join(", ")}` : undefined;
}

function headerValue(at: Spot, label: string, name: string): ReactNode {
  const field = { at, label, hideLabel: true, keepEmpty: true };
  if (!/authorization|api.?key|token$|secret/i.test(name)) return <TextField {...field} template />;
  return (
    <SecretField {...field} hasScheme attribute={/key/i.test(name) ? ["apiKey", "API key"] : ["token", "API token"]} />
  );
}

function PresetChoice({ at }: { readonly at: Spot }): ReactNode {
  const { editor } = at;
  const names = useKeys(editor.root.at("presets"));
  const chosen = useText(at.at("preset"));
  const [isNaming, setNaming] = useState(false);
  function save(name: string): void {
    const { doc, held } = editor.state;
    // Unfinished rows go where their table goes.
    const follow = held.map((each) =>
      ["auth", "headers"].some((key) => startsWith(each.at, [...at.path, key]))
        ? { ...each, at: ["presets", name, ...each.at.slice(at.path.length)] }
        : each,
    );
    editor.change({ doc: saveAsPreset(doc, at.path, name), held: follow });
  }
  const exists = names.includes(chosen);
  return (
    <div className="call-preset">
      <ChoiceField
        at={at.at("preset")}
        label="Preset"
        options={[["", "None"], ...names.map((name) => [name, name] as const)]}
      />
      <Button
        variant="quiet"
        icon={exists ? ArrowRight : BookmarkPlus}
        onPress={() => (exists ? editor.view.reveal(["presets", chosen, "url"]) : setNaming(true))}
      >
        {exists ? "Edit preset" : "Save as preset"}
      </Button>
      {isNaming && (
        <PresetNameDialog
          title="Save as preset"
          action="Save"
          help="The URL, authentication, headers and certificates move into the preset, for other calls to share."
          onName={save}
          onClose={() => setNaming(false)}
        />
      )}
    </div>
  );
}

function Cookies({ at, isInherited }: { readonly at: Spot; readonly isInherited: boolean }): ReactNode {
  const data = useData(at) ?? undefined;
  // A text field stays when it is emptied.
  const [isText, setText] = useState(false);
  if (data !== undefined && isText !== (typeof data === "string")) setText(!isText);
  const help = isInherited && "These replace the preset's cookies.";
  if (isText) return <TextField at={at} label="Cookies to send" template help={help} />;
  return <PairsField at={at} label="Cookies to send" noun="cookie" help={help} />;
}
