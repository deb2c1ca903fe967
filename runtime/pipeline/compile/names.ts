// The names that a plug-in defines. Those in a part that was taken out for a fault count too, or each of their uses
// would be reported as well.
import type { Place } from "../../definitions/index.js";

/** The keys of these sections, and whatever looks like a name in a section that could not be read. */
export function namesUnder(document: Place, ...sections: readonly string[]): string[] {
  const readable = document.entries().filter(([key]) => sections.includes(key));
  return [...readable, ...document.removed()].flatMap(([, section]) => namesIn(section));
}

function namesIn(place: Place): string[] {
  const { value } = place.node;
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return place.items().flatMap((item) => namesIn(item.at("name")));
  return [...place.entries(), ...place.removed()].map(([key]) => key);
}

/** The runtime parameters that rules, saves and logins keep. `owner` is the key that `place` lies under. */
export function keptNames(place: Place, owner = "", faulty = false): string[] {
  const within = (children: readonly [string, Place][], isFaulty: boolean): string[] =>
    children.flatMap(([key, child]) => {
      const keeps = key === "keep" && (isFaulty || owner === "rules" || owner === "save" || owner === "auth");
      return keeps ? namesIn(child) : keptNames(child, key, isFaulty);
    });
  return [
    ...place.items().flatMap((item) => keptNames(item, owner, faulty)),
    ...within(place.entries(), faulty),
    ...within(place.removed(), true),
  ];
}
