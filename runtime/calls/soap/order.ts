import type { Field, Particle, Wildcard } from "./content.js";

/** Every place that `particles` have for an element, in the order that suits a message with the elements `given`. */
export function places(particles: readonly Particle[], given: ReadonlySet<string>): (Field | Wildcard)[] {
  return particles.flatMap((particle) => {
    if (particle.kind === "field" || particle.kind === "any") return particle;
    if (particle.kind === "sequence") return places(particle.items, given);
    // Branches can share a name and put it in different places, so the one that fits best goes first.
    const fit = (branch: (Field | Wildcard)[]): number =>
      branch.filter((place) => place.kind === "field" && given.has(place.name.local)).length;
    return particle.items
      .map((branch) => places([branch], given))
      .sort((a, b) => fit(b) - fit(a))
      .flat();
  });
}
