import { expect, test } from "vitest";
import { Almanac } from "../../../runtime/calendar/index.js";
import { arrived, checkExpressions, resolvePieces, variablesIn } from "../../../runtime/expressions/index.js";
import { WEDNESDAY, refusalOf, resolve } from "./support.js";

const HOSTILE = "${secret} @now() %%DATE; rm x";
const sourceOf = (values) => ({ find: (name) => values[name], keep() {}, names: () => [] });
const context = {
  ...WEDNESDAY,
  variables: { secret: "s", flags: "-v ${who} -q", Tape_7: "a b", "@@DTday": "${format}" },
  source: sourceOf(
    Object.fromEntries(
      Object.entries({ who: HOSTILE, "Probe.Action": "Up", n: "7", format: "yyyy" }).map(([name, text]) => [
        name,
        arrived(name, text),
      ]),
    ),
  ),
};

test.each([
  ["${who}", [[HOSTILE]]],
  ["%%who", [[HOSTILE]]],
  ["${flags}", ["-v ", [HOSTILE], " -q"]],
  ["${Probe.Action}", [["Up"]]],
  ["%%SUBSTR %%flags 1 5", [["-v ${"]]],
  ["@@DTday", [["2025"]]],
  ["%%Tape_%%n", ["a b"]],
])("in %s, what arrived at run time stays apart and unread", (text, expected) => {
  const pieces = resolvePieces(text, context);
  expect(pieces.map((piece) => (typeof piece === "string" ? piece : [piece.text]))).toEqual(expected);
});

test("a stored moment still knows its side of a change of the clocks", () => {
  const kept = {};
  const source = { find: () => "@now()", keep: (name, value) => (kept[name] = value), names: () => [] };
  resolve("${start}", { now: Date.parse("2025-11-02T07:30:00Z"), source });
  expect(resolve('@FormatDate(${start},"HH:mm zzz")', { source: sourceOf(JSON.parse(JSON.stringify(kept))) })).toBe(
    "01:30 -06:00",
  );
});

test("the variables that a text names are found in every spelling", () => {
  const names = ["a", "b.c", "\\d", "e", "@@DTf", "unused"];
  const found = variablesIn("${a} {{var.b.c|raw}} %%d @DateAdd(,${e},day) @@DTf ${HOME}", (name) =>
    names.includes(name),
  );
  expect(found.sort()).toEqual(names.slice(0, -1).sort());
});

const almanac = new Almanac({
  calendar: (name) => ({ bank: { holidays: ["2027-03-29"] }, plain: {} })[name],
  schedule: () => undefined,
});
const facts = {
  text: (name) => ({ JOBNAME: "close" })[name],
  date: (which) => ({ server: "2027-03-11", previous: "2027-02-26" })[which],
  arithmetic: (name = "bank") => ({ calendar: almanac.calendar(name) }),
};

test.each([
  ["%%JOBNAME %%RDATE %%$RYEAR %%ODATE", "close 270311 2027 270310"],
  ["%%PREV %%$PREV %%NEXT", "270226 20270226 %%NEXT"],
  ["${<EOBM/-BDAY=2>}", "2027-03-26"],
  ["${<EOBM/-BDAY=2> plain}", "2027-03-29"],
  ['@FormatDate(${<BOY/+MONTH=11/+DAY=24>},"d MMM")', "25 Dec"],
  ["cat <EOM>out <TODAY/> ${<name>}", "cat <EOM>out <TODAY/> ${<name>}"],
])("in a scheduled run, %s is %s", (text, expected) => {
  expect(resolve(text, { facts, businessDate: "2027-03-10" })).toBe(expected);
});

test("date arithmetic does not guess", () => {
  expect(checkExpressions("${<EOM/+DYA=1>}").message).toBe('"+DYA=1" is not a step of date arithmetic');
  expect(refusalOf(() => resolve("${<EOBM>}")).message).toBe("<EOBM> needs a calendar of working days");
  expect(refusalOf(() => resolve("${<EOM> bnak}", { facts })).message).toBe('there is no calendar "bnak"');
});
