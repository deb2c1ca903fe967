import { type PartDefinition, type Place, type RestDefinition, listWords, toList } from "../../definitions/index.js";
import {
  type Template,
  encodeBody,
  encodeField,
  fill,
  hasFilter,
  mapText,
  percentEncode,
  placeholdersOf,
} from "../../expressions/index.js";
import type { Part, RequestBody } from "../call.js";
import type { Fill } from "../plugin.js";
import type { JobScope } from "../scope.js";
import { compileSettings } from "./auth.js";
import type { Compiler } from "./compiler.js";
import { compileJson, isAbsent } from "./json-body.js";

export interface BodyMaker {
  /** The content type that it has unless a header gives another. */
  readonly contentType?: string;
  make(scope: JobScope, contentType: string): RequestBody;
}

const BODY_KEYS = ["json", "form", "text", "multipart", "file"] as const;

export function compileBody(definition: RestDefinition, place: Place, compiler: Compiler): BodyMaker | undefined {
  const [key, second] = BODY_KEYS.filter((each) => definition[each] !== undefined);
  if (key === undefined) return undefined;
  if (second !== undefined) {
    place.at(second).key.error(`a request has one body, but this has ${listWords([key, second], "and")}`);
  }
  const at = place.at(key);
  switch (key) {
    case "json": {
      if (typeof definition.json === "string" && /^\s*(\{\s*"|\[\s*[{"])/.test(definition.json)) {
        at.warn("this text is sent as one JSON string", {
          fix: 'Write the body as a map or a list, or use "text" with a Content-Type header.',
        });
      }
      return textBody("application/json", compileJson(at, compiler));
    }
    case "form": {
      const fields = [...compileFields(definition.form, at, compiler).values()];
      return textBody("application/x-www-form-urlencoded", (scope) =>
        fields.flatMap((field) => field(scope) || []).join("&"),
      );
    }
    case "text": {
      const template = compiler.template(definition.text ?? "", at);
      return textBody("text/plain; charset=utf-8", (scope, contentType) =>
        encodeBody(fill(template, scope), contentType),
      );
    }
    case "file": {
      const file = compiler.text(definition.file ?? "", at);
      return { make: (scope) => ({ kind: "file", file: file(scope) }) };
    }
    case "multipart": {
      const parts = Object.entries(definition.multipart ?? {}).flatMap(([key, written]) => {
        const name = compiler.text(key, at.at(key).key);
        return toList(written).map((part, index) => compilePart(name, part, at.at(key, index), compiler));
      });
      return { make: (scope) => ({ kind: "multipart", parts: parts.flatMap((part) => part(scope) ?? []) }) };
    }
  }
}

function textBody(contentType: string, text: (scope: JobScope, contentType: string) => string): BodyMaker {
  return { contentType, make: (scope, type) => ({ kind: "text", text: text(scope, type) }) };
}

/** The encoded `name=value` text of each field of a query or a form, by its name. */
export function compileFields(
  written: RestDefinition["query"],
  place: Place,
  compiler: Compiler,
): Map<string, Fill<string>> {
  const encoded = (text: string, at: Place): Template => {
    const template = compiler.template(text, at);
    return compiler.pastes ? template : mapText(template, percentEncode);
  };
  return new Map(
    Object.entries(written ?? {}).map(([name, values]) => {
      const at = place.at(name);
      const pairs = toList(values).map((text, index) => {
        const template: Template = [...encoded(name, at.key), "=", ...encoded(text, at.at(index))];
        // Not `|optional`: plug-ins that have it here rely on an empty field.
        return { template, optional: placeholdersOf(template).filter((each) => hasFilter(each, "omitEmpty")) };
      });
      const field: Fill<string> = (scope) =>
        pairs
          .filter(({ optional }) => optional.every((placeholder) => !isAbsent(placeholder, scope)))
          .map(({ template }) => encodeField(fill(template, scope)))
          .join("&");
      return [name, field];
    }),
  );
}

/** A file part whose path is filled in as empty is left out, so that an upload can be optional. */
function compilePart(
  name: Fill<string>,
  written: PartDefinition,
  place: Place,
  compiler: Compiler,
): Fill<Part | undefined> {
  const definition = typeof written === "string" ? { text: written } : written;
  if ((definition.text === undefined) === (definition.file === undefined))
    place.lacks('a part has either "text" or "file"');
  const settings = compileSettings(definition, ["file", "filename", "contentType"], place, compiler);
  const text = definition.text === undefined ? undefined : compiler.template(definition.text, place.at("text"));
  return (scope) => {
    const { file, ...rest } = settings(scope);
    if (text) return { name: name(scope), ...rest, text: encodeBody(fill(text, scope), rest.contentType ?? "") };
    return file === undefined ? undefined : { name: name(scope), ...rest, file };
  };
}
