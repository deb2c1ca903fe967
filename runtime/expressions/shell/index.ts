// A value never enters a script's text. It travels in the environment, and the script gets a reference that fits the
// quoting at its spot. So a scanner that misreads a script can garble an argument, but cannot paste in a command.
import { Refusal } from "../../definitions/index.js";
import type { Insertion, Piece } from "../template/piece.js";
import { scanCmd } from "./cmd/commands.js";
import { scanPosix } from "./posix/commands.js";
import { scanPowerShell } from "./powershell.js";
import { HOLE, type Objection, type Scan, type Spot } from "./spot.js";

export * from "./labels.js";

export type Shell = "sh" | "bash" | "cmd" | "powershell";

export interface BoundScript {
  readonly script: string;
  /** The variables that the script refers to. */
  readonly env: Record<string, string>;
}

interface Dialect {
  readonly scan: (text: string) => Scan;
  /** The largest value in bytes of UTF-8. */
  readonly largest: number;
}

// Linux takes 131,072 bytes a variable and Windows 32,767 characters; a line of cmd holds 8,191.
const DIALECTS: Record<Shell, Dialect> = {
  sh: { scan: scanPosix, largest: 131_000 },
  bash: { scan: scanPosix, largest: 131_000 },
  cmd: { scan: scanCmd, largest: 8_000 },
  powershell: { scan: scanPowerShell, largest: 32_000 },
};

/** Throws a Refusal at an unsafe spot, and at a value that cannot stay text where it stands. */
export function bindScript(pieces: readonly Piece[], shell: Shell): BoundScript {
  if (pieces.some((piece) => typeof piece === "string" && piece.includes(HOLE))) {
    throw new Refusal("the script holds a NUL character, which no shell can read");
  }
  if (pieces.every((piece) => typeof piece === "string")) return { script: pieces.join(""), env: {} };

  const env: Record<string, string> = {};
  let count = 0;
  function bind(insertion: Insertion, spot: Spot): string {
    const { refer, spread, unsafe } = spot;
    if (unsafe) throw unsafeSpot(insertion, unsafe);
    if (!refer) return "";
    const carry = (value: string): string => {
      const admitted = admit(value, spot, DIALECTS[shell]);
      if (typeof admitted !== "string") throw refusal(insertion, admitted);
      const variable = `JOBWRIGHT_VALUE_${++count}`;
      env[variable] = admitted;
      return refer(variable);
    };
    return spread && insertion.words ? spread(insertion.words.map(carry)) : carry(insertion.text);
  }

  const { text, places } = locate(pieces, shell);
  const references = places.map(([insertion, spot]) => bind(insertion, spot)).values();
  return { script: text.replaceAll(HOLE, () => references.next().value ?? ""), env };
}

/** Every spot where no reference can be safe, whatever the value. */
export function unsafeSpots(pieces: readonly Piece[], shell: Shell): Refusal[] {
  if (pieces.every((piece) => typeof piece === "string")) return [];
  return locate(pieces, shell).places.flatMap(([insertion, { unsafe }]) =>
    unsafe ? [unsafeSpot(insertion, unsafe)] : [],
  );
}

function locate(pieces: readonly Piece[], shell: Shell): { text: string; places: [Insertion, Spot][] } {
  const marked = pieces.map((piece) => (typeof piece === "string" ? piece.replaceAll(HOLE, " ") : HOLE)).join("");
  const { text, spots } = DIALECTS[shell].scan(marked);
  const places = pieces
    .filter((piece) => typeof piece !== "string")
    .map((insertion, index): [Insertion, Spot] => {
      const spot = spots[index];
      if (!spot) throw new Error(`The ${shell} scanner overlooked a placeholder`);
      return [insertion, spot];
    });
  return { text, places };
}

function admit(value: string, spot: Spot, { largest }: Dialect): string | Objection {
  if (value.includes("\0")) {
    return { problem: "holds a NUL character, which a command cannot receive", fix: "Pass it with |base64." };
  }
  // A UTF-16 unit takes three bytes at most, so most values need no encoding to be measured.
  if (value.length * 3 > largest && new TextEncoder().encode(value).length > largest) {
    return {
      problem: `is larger than the ${largest} bytes that a command can receive in one value`,
      fix: "Save it to a file, and pass the file's name.",
    };
  }
  return spot.guard ? spot.guard(value, spot) : value;
}

function unsafeSpot(insertion: Insertion, { problem, fix }: Objection): Refusal {
  return refusal(insertion, { problem, fix: `${fix} Or add |raw, if the value can be trusted as code.` });
}

function refusal({ source }: Insertion, { problem, fix }: Objection): Refusal {
  return new Refusal(`${source} ${problem}`, { fix, culprit: source });
}
