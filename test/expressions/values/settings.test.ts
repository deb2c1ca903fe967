import { describe, expect, test } from "vitest";
import { checkLocale, checkZone, parseInstant } from "../../../runtime/expressions/values/index.js";
import { refusalOf, resolve } from "./support.js";

describe("zones", () => {
  test.each(["UTC", "Asia/Kolkata", "europe/oslo", "Etc/GMT+5"])("%s is a zone", (zone) => {
    expect(() => checkZone(zone)).not.toThrow();
  });

  test.each([
    ["Europe/Berln", 'Did you mean "Europe/Berlin"?'],
    ["new york", 'Did you mean "America/New_York"?'],
    ["+02:00", "Use an IANA name, such as Europe/Paris or UTC."],
    ["", "Use an IANA name, such as Europe/Paris or UTC."],
  ])("%j is none", (zone, fix) => {
    const expected = { message: `"${zone}" is not a time zone`, fix };
    expect(refusalOf(() => checkZone(zone))).toMatchObject(expected);
    expect(refusalOf(() => resolve("@now()", { zone }))).toMatchObject(expected);
    expect(refusalOf(() => parseInstant("2025-01-01", zone))).toMatchObject(expected);
  });
});

describe("locales", () => {
  test("a language tag is a locale", () => expect(() => checkLocale("pt-BR")).not.toThrow());

  test.each([
    ["de_DE.UTF-8", 'Did you mean "de-DE"?'],
    ["zz", "Use a language tag, such as en-GB or de-DE."],
  ])("%j is none", (locale, fix) => {
    const expected = { message: `"${locale}" is not a known locale`, fix };
    expect(refusalOf(() => checkLocale(locale))).toMatchObject(expected);
    expect(refusalOf(() => resolve('@now("D")', { locale }))).toMatchObject(expected);
  });
});

describe("instants", () => {
  test.each([
    ["2025-06-01", "2025-05-31T22:00:00Z"],
    ["20250601", "2025-05-31T22:00:00Z"],
    ["2025/06/01 08:30", "2025-06-01T06:30:00Z"],
    ["2025-06-01T08:30:15.25", "2025-06-01T06:30:15.250Z"],
    ["2025-06-01t08:30z", "2025-06-01T08:30:00Z"],
    ["2025-06-01T08:30:00-03:30", "2025-06-01T12:00:00Z"],
    ["20250601T083000+0100", "2025-06-01T07:30:00Z"],
    ["2025-06-01 08:30 +01", "2025-06-01T07:30:00Z"],
  ])("%s in Oslo is %s", (text, utc) => expect(parseInstant(text, "Europe/Oslo")).toBe(Date.parse(utc)));

  test.each(["tomorrow", "2025-06", "2025-06-31", "0000-01-01", "2025-06-01T08:30+25:00"])("%s is refused", (text) => {
    expect(refusalOf(() => parseInstant(text, "UTC")).fix).toBeDefined();
  });
});
