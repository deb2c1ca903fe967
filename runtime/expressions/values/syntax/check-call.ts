import { Refusal } from "../../../definitions/index.js";
import { Surroundings } from "../context.js";
import { type Parameter, usageOf } from "../functions/builtin.js";
import { quote } from "../quote.js";
import { type Argument, type Call, pointingAt } from "./tree.js";

/** Whether a literal argument fits does not depend on the time or the place, so any will do. */
const ANYWHERE = new Surroundings({ now: 0, zone: "UTC" });

/** Refuses a call that is wrong whatever the variables and the time may be. */
export function checkCall(call: Call): void {
  const { builtin, args, source } = call;
  const misuse = (fault: string): Refusal =>
    new Refusal(`the function ${builtin.name} ${fault}`, { culprit: source, fix: usageOf(builtin) });

  const most = builtin.parameters.length;
  if (args.length > most) throw misuse(`takes at most ${most} arguments, not ${args.length}`);

  const literals = builtin.parameters.map((parameter, index) => {
    const argument = args[index];
    if (argument !== undefined) return pointingAt(argument, () => readLiteral(argument, parameter));
    if (parameter.fallback === undefined) throw misuse(`is missing its ${parameter.name}`);
    return undefined;
  });
  pointingAt(call, () => builtin.checkLiterals?.(literals));
}

function readLiteral({ parts, source, quoted = false }: Argument, parameter: Parameter<unknown>): unknown {
  if (!parts.every((part) => typeof part === "string")) return undefined;
  if (quoted && /^\$\{[^{}]+\}$/.test(source)) {
    throw new Refusal(`the variable in ${quote(source)} is not read between quotes`, { fix: "Remove the quotes." });
  }
  if (!quoted && parameter.needsQuotes === true) {
    throw new Refusal(`the ${parameter.name} has no double quotes around it`, {
      fix: `Write ${quote(source.replace(/^'(.*)'$/, "$1"))}.`,
    });
  }
  return parameter.read(parts.join(""), ANYWHERE);
}
