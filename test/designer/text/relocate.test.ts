import { expect, test } from "vitest";
import { YamlText } from "../../../designer/text/index.js";

const move = (text, from = "attributes", to = "connection") => YamlText.of(text).relocate([from, "day"], [to, "day"]);
const commentsIn = ({ text }) => (text.match(/# \w+/g) ?? []).toSorted();

const ENTRIES = [
  "  # above\n  day: # beside\n    # within\n    label: Day # after\n    # below\n",
  "  # above\n  day: # beside\n",
  "  day:\n    # below\n",
  "  # above\n  day: {} # beside\n",
  "  # same\n  day: { label: Day } # same\n",
  "  day: {\n      label: Day, # within\n    } # after\n",
  "  day:\n    default: | # header\n      # text\n",
  "  # apart\n\n  day: { default: '007' }\n",
];
const SOURCES = [
  (entry) => `attributes:\n${entry}`,
  (entry) => `# section\nattributes: # heading\n${entry}`,
  (entry) => `attributes:\n  a: {} # same\n${entry}  # next\n  b: {}\n`,
];
const TARGETS = [
  "",
  "connection: # empty\n",
  "connection: {} # empty\n",
  "connection: { url: {} } # flow\n",
  "connection:\n  url: {} # block\n",
];

test.each(ENTRIES)("%j keeps every comment, there and back", (entry) => {
  for (const text of SOURCES.flatMap((source) =>
    TARGETS.map((target) => `name: a\n${target}${source(entry)}steps: []\n`),
  )) {
    const before = YamlText.of(text);
    const there = move(text);
    const back = move(there.text, "connection", "attributes");
    const day = before.get(["attributes", "day"]);
    expect([there.get(["connection", "day"]), there.get(["attributes", "day"])], text).toEqual([day, undefined]);
    expect(back.get(["attributes", "day"]), text).toEqual(day);
    expect([commentsIn(there), commentsIn(back)], text).toEqual([commentsIn(before), commentsIn(before)]);
  }
});

test("comments stay above their entry, and an empty map stays only for its own", () => {
  const day = "  # Payday\n  day:\n    label: Day # short\n";
  const connection = "connection:\n  url: {}\n";
  expect(move(`${connection}attributes:\n${day}`).text).toBe(connection + day);
  expect(move(`${connection}# Per job\nattributes:\n${day}`).text).toBe(
    `${connection}${day}# Per job\nattributes: {}\n`,
  );
});

test("JSON stays JSON", () => {
  const { text } = move('{ "attributes": { "day": { "default": "007" } } }');
  expect(JSON.parse(text)).toEqual({ connection: { day: { default: "007" } } });
});
