// Steps look alike, so a merge by lines could take a line of one for that of another. Before it, the three texts are
// put in one order, and each line is marked with the part that it belongs to. Only lines of one part are then equal.
import { Refusal } from "../../runtime/definitions/index.js";
import { type Path, YamlText, originsOf } from "../text/index.js";

type Key = Path[number];
export type Three<T> = readonly [base: T, mine: T, theirs: T];

/** A map or a list in one of the texts. */
interface Place {
  readonly version: { doc: YamlText };
  readonly path: Path;
}

const END_OF_MARK = "\0";

/** The marked lines of each text. Undefined unless all are maps in YAML or JSON. */
export function lineUp(texts: Three<string>): string[][] | undefined {
  const places = texts.map((text): Place => ({ version: { doc: YamlText.of(text) }, path: [] }));
  const [base, mine, theirs] = places;
  if (!base || !mine || !theirs || !places.every(isCollection)) return undefined;
  const disputed = new Set<string>();
  putInOneOrder([base, mine, theirs], disputed);
  const numbers = new Map<string, number>();
  return places.map((place, side) => {
    const lines = place.version.doc.text.split("\n");
    const marks = marksOf(place, base, (path) => (disputed.has(JSON.stringify(path)) ? `order ${side}` : undefined));
    return lines.map((line, index) => {
      const mark = marks[index] ?? "";
      if (!numbers.has(mark)) numbers.set(mark, numbers.size);
      return `${mark.startsWith("order") ? "!" : ""}${numbers.get(mark)}${END_OF_MARK}${line}`;
    });
  });
}

export function unmarked(line: string): string {
  return line.slice(line.indexOf(END_OF_MARK) + 1);
}

/** Whether the line is in a list that the two sides have put in different orders. */
export function isDisputed(line: string): boolean {
  return line.startsWith("!") && line.includes(END_OF_MARK);
}

function isCollection({ version, path }: Place): boolean {
  return typeof (version.doc.get(path) ?? "") === "object";
}

function keysOf({ version: { doc }, path }: Place): Key[] {
  const data = doc.get(path);
  return Array.isArray(data) ? [...data.keys()] : doc.keysAt(path);
}

function below({ version, path }: Place, key: Key): Place {
  return { version, path: [...path, key] };
}

function origins(from: Place, to: Place): Map<Key, Key> {
  return originsOf(from.version.doc.get(from.path), to.version.doc.get(to.path));
}

/** Gives the others the order of the side that changed it. `disputed` gets the base's paths where that cannot be done. */
function putInOneOrder([base, mine, theirs]: Three<Place>, disputed: Set<string>): void {
  const [leader, other] = movesFor(base, mine).length > 0 ? [mine, theirs] : [theirs, mine];
  const hasOwnOrder = movesFor(base, other).length > 0;
  const isAgreed = follow(base, leader) && (hasOwnOrder || follow(other, base)) && movesFor(base, other).length === 0;
  if (!isAgreed) {
    disputed.add(JSON.stringify(base.path));
    return;
  }
  const theirKeys = new Map(Array.from(origins(base, theirs), ([key, old]) => [old, key]));
  for (const [key, old] of origins(base, mine)) {
    const theirKey = theirKeys.get(old);
    if (theirKey === undefined) continue;
    const members = [below(base, old), below(mine, key), below(theirs, theirKey)] as const;
    if (members.every(isCollection)) putInOneOrder(members, disputed);
  }
}

/** The moves that give `place` the order of `model`. A member that the model lacks keeps its position. */
function movesFor(place: Place, model: Place): [number, number][] {
  const known = origins(place, model);
  const wanted = keysOf(model).flatMap((key) => known.get(key) ?? []);
  const shared = new Set(wanted);
  const order = keysOf(place);
  const target = order.map((key) => (shared.has(key) ? (wanted.shift() ?? key) : key));
  return target.flatMap((key, to): [number, number][] => {
    const from = order.indexOf(key, to);
    if (from === to) return [];
    order.splice(to, 0, ...order.splice(from, 1));
    return [[from, to]];
  });
}

function follow(place: Place, model: Place): boolean {
  const { version, path } = place;
  try {
    version.doc = movesFor(place, model).reduce((doc, [from, to]) => doc.move(path, from, to), version.doc);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** For each line, the innermost map or list around it, named as in the base. `fixed` gives one mark for a whole part. */
function marksOf(root: Place, base: Place, fixed: (inBase: Path) => string | undefined): string[] {
  const { doc } = root.version;
  const starts = [0, ...Array.from(doc.text.matchAll(/\n/g), ({ index }) => index + 1)];
  const marks = starts.map(() => fixed([]) ?? "");
  function markMembers(place: Place, old: Place | undefined, mark: string): void {
    const known = old && origins(old, place);
    for (const key of keysOf(place)) {
      const [member, origin] = [below(place, key), known?.get(key)];
      const extent = isCollection(member) ? doc.extentAt(member.path) : undefined;
      if (!extent) continue;
      const former = old && origin !== undefined ? below(old, origin) : undefined;
      const whole = former && fixed(former.path);
      const own = whole ?? `${mark}/${JSON.stringify(origin ?? (typeof key === "number" ? null : [key]))}`;
      marks.fill(own, lineOf(starts, extent.start), lineOf(starts, extent.end - 1) + 1);
      if (!whole) markMembers(member, former, own);
    }
  }
  if (!fixed([])) markMembers(root, base, "");
  return marks;
}

function lineOf(starts: readonly number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
