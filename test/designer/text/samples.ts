import { readFileSync } from "node:fs";
import { hasErrors, readDocument, toData } from "../../../runtime/definitions/index.js";

export const EXAMPLE = readFileSync(new URL("../../../plugins/example/plugin.yaml", import.meta.url), "utf8");

/** Each comment has a word of its own, such as `c4`. */
const COMMENTED = `# c0
format: 1 # c1
name: 'quoted'

# c2
attributes: # c3
  # c4
  code: { default: 007 }   # c5

  # c6

  "200":
    label: "Two hundred"
    options: [a, 'b', { value: c }]
      # c7
  empty:
steps:
# c8
- name: One # c9
  # c10
  command: | # c11
    echo one
      echo two
  rules:
  -   keep: {a: body}
  - # c12
    print: >-
      folded
      text

-
  command: a plain
    second line
  list: [
    one, # c13
    # c14
    two # c15
  ]
  nested:
    - - a
      - b # c16
    -
# c17
`;

const ALIASED = `presets:
  one: &one # c0
    url: &url https://a.test # c1
    headers: &headers { A: b }
  two:
    # c2
    <<: *one
    path: /two # c3
    url: other
  three: { <<: [*one, { method: PUT }], query: *headers }
steps:
  - &step
    rest: { url: *url } # c4
  - *step # c5
  - rest: *one
`;

const EXOTIC = `---
a: !!str 7
? b
: [c: d, e]
f: { g, h: }
kept: |+
  text

i:
  - x
  - |+
    more

...
`;

const JSON_FILE = JSON.stringify(
  { format: 1, name: "x", show: {}, steps: [{ rest: { json: { a: [1, null, "7"] } } }, { command: "b" }] },
  null,
  2,
);

export const SAMPLES = [
  COMMENTED,
  `\uFEFF${COMMENTED.replaceAll("\n", "\r\n")}`,
  COMMENTED.replace("# c17\n", "last: |\n  end").replaceAll("\n", "\r"),
  ALIASED,
  EXOTIC,
  JSON_FILE,
  JSON.stringify(JSON.parse(JSON_FILE)),
  "  a:\n      b: 1\n  c: []",
  "# c0",
];

export const ODD_STRINGS = [
  ...[
    "",
    " ",
    " a",
    "a ",
    "#",
    "a #b",
    "a: b",
    "a:",
    "{{x}}",
    "a {{x}}",
    "007",
    "7",
    "true",
    "null",
    "~",
    "-",
    "- a",
    "?",
    "<<",
  ],
  ...[
    "*a",
    "&a",
    "!a",
    "@a",
    "%",
    "|",
    ">",
    "'",
    '"',
    "\\",
    "a,b",
    "[a]",
    "---",
    "...",
    "\t",
    "a\tb",
    "\0",
    "\x7f",
    "\x85",
    "\u00a0a",
  ],
  ...[
    "\u2028",
    "\uFEFF",
    "\ud800",
    "é😀",
    "\n",
    "a\n",
    "a\n\n",
    "\na",
    "a\nb",
    " a\nb\n",
    "a\n b\n ",
    "a\r\nb",
    "\ta\n#b",
    "a \n\n \nb",
    "constructor",
  ],
];

/** The data that the engine reads, or undefined if it reports an error. */
export function engineData(text) {
  const { source, document } = readDocument(text, "plug-in", { file: "plugin.yaml" });
  if (source.problems[0]?.message === "the file is empty") return {};
  return document && !hasErrors(source.problems) ? toData(document.node) : undefined;
}

export function pathsIn(data, path = []) {
  const children = Array.isArray(data)
    ? [...data.entries()]
    : data && typeof data === "object"
      ? Object.entries(data)
      : [];
  return [path, ...children.flatMap(([key, child]) => pathsIn(child, [...path, key]))];
}
