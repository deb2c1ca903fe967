import { DEFAULT_LIMITS, type Limits, Refusal, parseSize, suggest } from "../../definitions/index.js";
import { checkLocale, checkZone, parseInstant } from "../../expressions/index.js";
import { type JobSettings, asInput, machineZone } from "../../runner/index.js";

export interface LimitOptions {
  readonly limit?: readonly string[];
}

export interface ExpressionOptions {
  readonly var?: readonly string[];
  readonly now?: string;
  readonly zone?: string;
  readonly locale?: string;
}

/** The uses of a flag that takes NAME=VALUE. A wrong one is not quoted: it may be a secret without its name. */
export function pairs(flag: string, uses: readonly string[] = []): [string, string][] {
  return asInput(() =>
    uses.map((use, index) => {
      const equals = use.indexOf("=");
      if (equals < 1)
        throw new Refusal(`${flag} takes NAME=VALUE, but its use number ${index + 1} has no name before an =`);
      return [use.slice(0, equals), use.slice(equals + 1)];
    }),
  );
}

export function limitsOf(options: LimitOptions): Limits {
  return changedLimits(DEFAULT_LIMITS, options);
}

export function changedLimits<All extends Limits>(defaults: All, { limit }: LimitOptions): All {
  const changes = pairs("--limit", limit).map(([name, text]) =>
    asInput(() => {
      const names = Object.keys(defaults);
      if (!names.includes(name)) throw new Refusal(`there is no limit "${name}"`, { fix: suggest(name, names) });
      const size = parseSize(text);
      if (!size)
        throw new Refusal(`"${text}" is not a size`, { fix: "Write a number, with kB, MB or GB if you like." });
      return [name, size] as const;
    }),
  );
  return { ...defaults, ...Object.fromEntries(changes) };
}

export function portOf(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new Refusal(`--port takes a number from 0 to 65535, but was given "${text}"`);
}

export function expressionSettings(
  options: ExpressionOptions,
): Pick<JobSettings, "variables" | "now" | "zone" | "locale"> {
  const { now, zone, locale } = options;
  return asInput(() => {
    if (zone !== undefined) checkZone(zone);
    if (locale !== undefined) checkLocale(locale);
    return {
      variables: Object.fromEntries(pairs("--var", options.var)),
      now: now === undefined ? undefined : new Date(parseInstant(now, zone ?? machineZone())),
      zone,
      locale,
    };
  });
}
