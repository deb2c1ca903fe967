import type { Piece } from "../../expressions/index.js";
import type { Element } from "../hit.js";
import { cached } from "../cache.js";
import { parsePath } from "./parse-path.js";
import type { Place } from "./place.js";
import { Search } from "./search.js";
import { toJson } from "./value.js";

const compilePath = cached(parsePath);

export class JsonElement implements Element {
  readonly #place: Place;
  readonly #root: Place;
  #json: string | undefined;

  constructor(place: Place, root = place) {
    this.#place = place;
    this.#root = root;
  }

  get text(): string {
    return typeof this.#place.value === "string" ? this.#place.value : this.json;
  }

  get json(): string {
    return (this.#json ??= toJson(this.#place.value));
  }

  select(path: readonly Piece[]): Element[] {
    const found: Element[] = [];
    for (const place of new Search(this.#root).find(compilePath(path), this.#place)) {
      if (place.value !== null) found.push(new JsonElement(place, this.#root));
    }
    return found;
  }
}
