// The engine's messages name the keys of a file. These say the same of a form.
const PHRASES: readonly (readonly [string | RegExp, string])[] = [
  ['Add a rule with "then: complete".', "Add a rule that completes the step."],
  ['only "then: fail" shows', "only a rule that fails the step shows"],
  ['Use "print" to add a line to the output.', "To add a line to the output, choose “Print a line”."],
  ['but "when" has no such path', "but the rule tests no such path"],
  [' in "when"', " in the rule"],
  [`a step's "if"`, "a step's condition"],
  ["capture never decides", "“Capture progress” never decides"],
  ["Move this rule to verify.", "Move this rule to “Wait until done”."],
  ['Move it to "attributes".', "Make it a job attribute."],
  ['Use "whenEmpty".', "Use “When empty”."],
  ['"exists: false" leaves', "“is missing” leaves"],
  ["write { exists: false }", "choose “is missing”"],
  ["Write [low, high].", "Put the lower number first."],
  ["a list such as [1, 2], or between", "several of them, or a range"],
  ["A cut is a regex", "A cut is a pattern"],
  ['or use "json"', "or choose a JSON body"],
  ['Write the body as a map or a list, or use "text"', "Write a JSON object or array, or choose a text body"],
  ["Remove this line once", "Turn this off under General once"],
  ["Leave it out for no default, or put it in quotes.", "Empty the field for no default."],
  [/It goes with type: /, "It goes with the type "],
  [/^"(.*)" is not a key of .*/, 'there is no setting "$1" here'],
];

/** `label` is what the form calls `key`, the key that the problem is at. */
export function reworded(text: string, key?: string, label?: string): string {
  const said = PHRASES.reduce((words, [phrase, inForm]) => words.replace(phrase, inForm), text);
  return key === undefined || label === undefined ? said : said.replace(`"${key}"`, () => `“${label}”`);
}
