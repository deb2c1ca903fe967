import type { ReactNode } from "react";
import { mapOf, textOf } from "../draft/data.js";
import { useKeys } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { OpenChoice } from "./open-choice.js";
import { isContentType } from "./shapes.js";
import { useInherited } from "./use-inherited.js";

const COMMON_TYPES = [
  "application/json",
  "application/octet-stream",
  "application/pdf",
  "application/xml",
  "application/yaml",
  "application/zip",
  "image/jpeg",
  "image/png",
  "text/csv",
  "text/html",
  "text/plain",
  "text/xml",
];

interface Props {
  readonly at: Spot;
  /** Says what is sent if nothing is chosen. */
  readonly usual: string;
  readonly types?: readonly string[];
  readonly help?: ReactNode;
}

export function TypeChoice(props: Props & { readonly label: string; readonly hideLabel?: boolean }): ReactNode {
  const { usual, types = COMMON_TYPES, ...rest } = props;
  const options = [["", usual] as const, ...types.map((type) => [type, type] as const)];
  return <OpenChoice {...rest} options={options} fallback="" otherLabel={`${rest.label}, as text`} />;
}

/** The type of a request's body, which is one of its headers. `at` is the request. */
export function ContentType({ at, usual, ...rest }: Props): ReactNode {
  const headers = at.at("headers").sparse();
  const name = useKeys(headers).find(isContentType) ?? "Content-Type";
  const supplied = textOf(Object.entries(mapOf(useInherited(at).headers)).find(([each]) => isContentType(each))?.[1]);
  const unset = supplied ? `From the preset: ${supplied}` : `Default: ${usual}`;
  return <TypeChoice {...rest} at={headers.at(name)} label="Content type" usual={unset} />;
}
