import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { JsonText, YamlText, startsWith } from "../../../designer/text/index.js";
import { parse } from "../../../designer/text/parse.js";
import { reparse } from "../../../designer/text/reparse.js";
import { ODD_STRINGS, SAMPLES, engineData, pathsIn } from "./samples.js";

const numRuns = Number(process.env.RUNS ?? 100);
const pick = (list, number) => list[number % list.length];
const isMap = (data) => !!data && typeof data === "object" && !Array.isArray(data);
const choice = fc.noBias(fc.nat(10_000));

const string = fc.oneof(
  fc.constantFrom(...ODD_STRINGS),
  fc.string({ unit: fc.constantFrom(..."ab \n\n\t#:-'\"{},"), maxLength: 8 }),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: string },
    { weight: 1, arbitrary: fc.constant(null) },
    { weight: 1, arbitrary: fc.array(tie("value"), { maxLength: 3 }) },
    { weight: 1, arbitrary: fc.dictionary(string, tie("value"), { maxKeys: 3, noNullPrototype: true }) },
  ),
}));

describe("a changed text", () => {
  const typed = fc.constantFrom(
    ..."a :#-\n\r\t\"'[]{},|>&*?!%",
    "",
    "",
    "  ",
    "\n  ",
    "\n    b: ",
    "\n- ",
    "\n---\n",
    "x: y\n",
    " # c",
    "\uFEFF",
  );
  const change = fc.record({ at: choice, length: fc.constantFrom(0, 0, 0, 1, 1, 2, 9, 40), typed });

  it("is read in part as it is in whole, and as the engine reads it", () => {
    fc.assert(
      fc.property(fc.constantFrom(...SAMPLES), fc.array(change, { minLength: 3, maxLength: 4 }), (sample, changes) => {
        let parsed = parse(sample);
        for (const { at, length, typed } of changes) {
          const start = at % (parsed.text.length + 1);
          const text = parsed.text.slice(0, start) + typed + parsed.text.slice(start + length);
          const [inPart, inWhole] = [reparse(parsed, text), parse(text)];
          const layout = (each) =>
            JSON.stringify(each, (key, inner) =>
              key === "value" && inner.count ? [inner.literal, inner.count] : inner,
            );
          expect(layout(inPart), JSON.stringify([parsed.text, text])).toBe(layout(inWhole));
          expect(inPart?.root.value.data, JSON.stringify(text)).toEqual(engineData(text));
          parsed = inPart ?? parsed;
        }
      }),
      { numRuns },
    );
  });
});

/** `data` with the value at `path` changed, as plain data. */
function changed(data, [key, ...rest], change) {
  if (key === undefined) return change(data);
  return Object.assign(Array.isArray(data) ? [...data] : { ...data }, { [key]: changed(data[key], rest, change) });
}

/** An edit of `document`, the same on plain data, and the path within which comments may go. */
function editOf(document, { kind, place, other, key, value }) {
  const paths = pathsIn(document.data);
  const path = pick(paths.length > 1 && kind !== "add" ? paths.slice(1) : paths, place);
  const [parent, last, old] = [path.slice(0, -1), path.at(-1), document.get(path)];
  const siblings = document.get(parent);
  const source = pick(paths, other);
  const written = kind === "borrow" || kind === "copy" ? document.get(source) : value;
  // Brackets with comments in them stay brackets, and there a list cannot hold an empty item.
  const listAt = document.text.search(/\[\s*[\r\n]/);
  const mayBeInList = listAt >= 0 && document.spanAt(path).end >= listAt && !document.text.startsWith("{");
  if (mayBeInList && /null(?!")/.test(JSON.stringify(written))) return [document, document.data];
  const on = (at, change) => changed(document.data, at, change);
  if (kind === "add" || last === undefined) {
    if (Array.isArray(old)) {
      const index = other % (old.length + 1);
      return [document.insert(path, index, value), on(path, () => old.toSpliced(index, 0, value))];
    }
    const isNew = isMap(old) && !Object.hasOwn(old, key);
    return [
      document.set([...path, key], value),
      on(path, () => ({ ...(isMap(old) && old), [key]: value })),
      isNew ? undefined : path,
    ];
  }
  if (kind === "remove") {
    const without = isMap(siblings)
      ? Object.fromEntries(Object.entries(siblings).filter(([name]) => name !== last))
      : siblings.toSpliced(last, 1);
    return [document.set(path, undefined), on(parent, () => without), path];
  }
  if (kind === "move") {
    const members = isMap(siblings) ? document.keysAt(parent) : siblings;
    const [from, to] = [isMap(siblings) ? members.indexOf(last) : last, other % members.length];
    const order = members.toSpliced(from, 1).toSpliced(to, 0, members[from]);
    const result = document.move(parent, from, to);
    if (isMap(siblings)) expect(result.keysAt(parent)).toEqual(order);
    return [result, isMap(siblings) ? document.data : on(parent, () => order)];
  }
  if (kind === "rename" && isMap(siblings) && !Object.hasOwn(siblings, key)) {
    const entries = Object.entries(siblings).map(([name, child]) => [name === last ? key : name, child]);
    return [document.renameKey(path, key), on(parent, () => Object.fromEntries(entries))];
  }
  if (kind === "copy") return [document.set(path, document.copy(source)), on(path, () => document.get(source)), path];
  return [document.set(path, written), on(path, () => written), path];
}

/** The comments that an edit of `path` must leave: those that do not stand between its neighbours. */
function commentsOutside(document, path) {
  const comments = [...document.text.matchAll(/# c\d+\b/g)];
  if (!path) return comments.map(([comment]) => comment);
  const { start, end } = document.spanAt(path);
  const others = pathsIn(document.data).filter((other) => !startsWith(other, path) && !startsWith(path, other));
  const spans = others.map((other) => document.spanAt(other)).filter((span) => span.end <= start || span.start >= end);
  const before = Math.max(0, ...spans.map((span) => span.end).filter((at) => at <= start));
  const after = Math.min(...spans.map((span) => span.start).filter((at) => at >= end));
  const endOfLine = before && before + document.text.slice(before).search(/[\r\n]|$/);
  return comments
    .filter(({ index }) => index < Math.min(endOfLine, start) || index > after)
    .map(([comment]) => comment);
}

/** `data` without what `document` has from an alias or a merge, since that follows an edit of its anchor. */
function withoutFollowers(document, data) {
  const own = ({ alias, parts }, value) => {
    if (alias !== undefined) return "alias";
    if (Array.isArray(value)) return value.map((item, index) => (parts[index] ? own(parts[index], item) : item));
    if (!isMap(value)) return value;
    const entries = Object.entries(value).flatMap(([key, child]) => {
      const part = parts.find((each) => each.key === key && !each.merges);
      return part ? [[key, own(part, child)]] : parts.some(({ merges }) => merges) ? [] : [[key, child]];
    });
    return Object.fromEntries(entries);
  };
  return own(parse(document.text).root, data);
}

describe("an edit", () => {
  const kind = fc.constantFrom("set", "add", "remove", "move", "rename", "copy", "borrow");
  const edit = fc.record({ kind, place: choice, other: choice, key: string, value });

  it("gives the engine the data that it gives on plain data, and leaves other comments and the line ends", () => {
    fc.assert(
      fc.property(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 2, maxLength: 4 }), (sample, edits) => {
        let document = YamlText.of(sample);
        for (const each of edits) {
          const [result, data, path] = editOf(document, each);
          const story = `${JSON.stringify([each.kind, path])}\n${document.text}\n=>\n${result.text}`;
          expect(result.data, story).toEqual(engineData(result.text));
          expect(withoutFollowers(result, result.data), story).toEqual(withoutFollowers(result, data));
          for (const comment of commentsOutside(document, path))
            expect(result.text, story).toMatch(new RegExp(`${comment}\\b`));
          if (document.text.includes("\r")) expect(result.text, story).not.toMatch(/(?<!\r)\n/);
          if (sample.startsWith("{")) expect(() => JSON.parse(result.text), story).not.toThrow();
          document = result;
        }
      }),
      { numRuns },
    );
  });

  it("writes any JSON over any other, and reads it back", () => {
    const json = fc.jsonValue({ maxDepth: 3 }).filter((each) => !JSON.stringify(each).includes("__proto__"));
    fc.assert(
      fc.property(fc.constantFrom("", "rest: { path: a }", '{"a": 1}'), json, json, (sample, ...bodies) => {
        let document = YamlText.of(sample);
        for (const body of bodies) {
          document = document.set(["rest", "json"], new JsonText(JSON.stringify(body)));
          expect(JSON.stringify(JSON.parse(YamlText.of(document.text).jsonAt(["rest", "json"])))).toBe(
            JSON.stringify(body),
          );
        }
      }),
      { numRuns },
    );
  });
});
