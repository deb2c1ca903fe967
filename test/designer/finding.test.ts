import { expect, test } from "vitest";
import { checkText } from "../../designer/draft/check.js";
import { inFormWords, isInvitation } from "../../designer/draft/finding.js";
import { Findings } from "../../designer/draft/findings.js";
import { anchorOf } from "../../designer/draft/held.js";
import { describePlace } from "../../designer/draft/labels.js";
import { YamlText } from "../../designer/text/index.js";

const HEAD = "format: 1\nname: sample\n";
const step = (yaml) => `${HEAD}steps:\n  - ${yaml}\n`;
const auth = (yaml) => step(`rest: { url: "http://a.test", auth: { ${yaml} } }`);
const beside = (yaml) => `${step("command: ls")}${yaml}\n`;
const LOGIN = "Step 1 › REST › Authentication";

test.each([
  [auth("type: oauth2"), `${LOGIN} › Token URL: fill this in`],
  [auth("type: bearer, token: "), `${LOGIN} › Token: fill this in`],
  [auth("type: basic, password: a"), `${LOGIN} › User name: fill this in`],
  [auth("token: a"), `${LOGIN} › Log in with: choose one`],
  [auth("type: oauth2, tokenUrl: 'http://a.test', grant: refresh_token"), `${LOGIN} › Refresh token: fill this in`],
  [auth("type: aws, region: r, accessKey: a"), `${LOGIN} › Secret key: fill this in`],
  [auth("type: aws, region: r, secretKey: a"), `${LOGIN} › Access key: fill this in`],
  [step("rest: {}"), "Step 1 › REST › URL: fill this in, or choose a preset that has a URL"],
  [step("soap: {}"), "Step 1 › SOAP › WSDL: fill this in"],
  [step("soap: { envelope: <a/> }"), "Step 1 › SOAP › Endpoint: fill this in, or give a WSDL"],
  [step("command: ''"), "Step 1 › Command › Script: fill this in"],
  [step("command: { shell: sh }"), "Step 1 › Command › Script: fill this in"],
  [step("name: Export"), "Export: choose a kind of call"],
  [step("command: ls\n    rules:\n      - when: { line: a }"), "Step 1 › Rule 1: add something for this rule to do"],
  [beside("attributes: { a: { type: select } }"), "Job attributes › a › Options: add an option"],
  [
    beside("attributes: { url: { type: lookup } }"),
    "Job attributes › url › Load: choose the call that loads the choices",
  ],
  [
    beside("attributes:\n  a:\n    type: select\n    options:\n      - one\n      - label: Two"),
    "Job attributes › a › Option 2 › Value: fill this in",
  ],
  [beside("connectionTest: { steps: [] }"), "Connection test › Steps: add a step"],
  ["format: 1\nsteps: [{ command: ls }]", "Name: fill this in"],
  ["name: a\nsteps: [{ command: ls }]", 'Format: this file needs "format"'],
])("a form asks for what %j leaves out", (text, expected) => {
  const said = checkText(text).map(
    (each) => `${describePlace(YamlText.of(text), each.at)}: ${inFormWords(each).message}`,
  );
  expect(said).toEqual([expected]);
});

test("the file keeps its wording, and a request names its field only when that is out of sight", () => {
  const findings = new Findings({ state: { held: [] }, subscribe() {} });
  const found = checkText(auth("type: oauth2"));
  function shownAt(path) {
    findings.claim(anchorOf(path));
    findings.report("", found);
    return findings.ownedBy(anchorOf(path)).map(({ message }) => message);
  }
  expect(shownAt(["steps", 0])).toEqual(["Token URL: fill this in"]);
  expect(shownAt(found[0].at)).toEqual(["fill this in"]);
  expect(findings.state.all).toMatchObject([{ message: '"auth" needs "tokenUrl"' }]);
});

test.each([
  ["steps: []", true],
  ["steps:", true],
  ["", true],
  ["steps: ls", false],
])("whether %j invites a first step", (steps, invites) => {
  expect(checkText(HEAD + steps).map(isInvitation)).toEqual([invites]);
});

const rule = (yaml) => step(`command: ls\n    rules:\n      - ${yaml}`);

test.each([
  [
    rule("{ when: { $.app: { exists: false, equals: a } }, then: fail }"),
    "Step 1 › Rule 1 › When › JSON value app: “is missing” leaves nothing to compare",
  ],
  [
    rule("{ print: a, message: b }"),
    "Step 1 › Rule 1 › Message: only a rule that fails the step shows a message To add a line to the output, choose “Print a line”.",
  ],
  [step("command: ls\n    verify: { command: ls }"), /Add a rule that completes the step\.$/],
  [beside("attributes: { a: { options: [b] } }"), /has no “Options” It goes with the type select/],
])("a form has its own words for what is wrong in %j", (text, expected) => {
  const [{ at, message, fix = "" }] = checkText(text).map(inFormWords);
  expect(`${describePlace(YamlText.of(text), at)}: ${message} ${fix}`).toMatch(expected);
});
