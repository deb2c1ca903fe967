import { describe, expect, test } from "vitest";
import { formatInstant } from "../../../runtime/expressions/values/index.js";
import { resolve, WEDNESDAY } from "./support.js";

const format = (pattern, locale) => formatInstant(WEDNESDAY.now, WEDNESDAY.zone, pattern, locale);

describe("standard formats", () => {
  test.each([
    ["d", "3/5/2025"],
    ["D", "Wednesday, March 5, 2025"],
    ["t", "2:06 PM"],
    ["T", "2:06:09 PM"],
    ["f", "Wednesday, March 5, 2025 2:06 PM"],
    ["F", "Wednesday, March 5, 2025 2:06:09 PM"],
    ["g", "3/5/2025 2:06 PM"],
    ["G", "3/5/2025 2:06:09 PM"],
    ["", "3/5/2025 2:06:09 PM"],
    ["M", "March 5"],
    ["m", "March 5"],
    ["Y", "March, 2025"],
    ["y", "March, 2025"],
    ["s", "2025-03-05T14:06:09"],
    ["O", "2025-03-05T14:06:09.1200000-06:00"],
    ["o", "2025-03-05T14:06:09.1200000-06:00"],
    ["R", "Wed, 05 Mar 2025 20:06:09 GMT"],
    ["r", "Wed, 05 Mar 2025 20:06:09 GMT"],
    ["u", "2025-03-05 20:06:09Z"],
    ["U", "Wednesday, March 5, 2025 8:06:09 PM"],
  ])("%j is %s", (pattern, expected) => expect(format(pattern)).toBe(expected));
});

describe("custom formats", () => {
  test.each([
    ["d dd ddd dddd ddddd", "5 05 Wed Wednesday Wednesday"],
    ["M MM MMM MMMM MMMMM", "3 03 Mar March March"],
    ["y yy yyy yyyy yyyyy", "25 25 2025 2025 02025"],
    ["h hh hhh H HH HHH", "2 02 02 14 14 14"],
    ["m mm mmm s ss sss", "6 06 06 9 09 09"],
    ["f ff fff fffffff", "1 12 120 1200000"],
    ["F FFF FFFFFFF", "1 12 12"],
    ["t tt ttt", "P PM PM"],
    ["g gg ggg", "A.D. A.D. A.D."],
    ["z zz zzz zzzz K", "-6 -06 -06:00 -06:00 -06:00"],
    ["M/d H:m", "3/5 14:6"],
    ["%d", "5"],
    ["%h", "2"],
    ["%dd", "55"],
    [`'month' M "day" d`, "month 3 day 5"],
    [String.raw`'o\'clock' "it's"`, "o'clock it's"],
    [String.raw`H\h \n\\\%`, "14h n\\%"],
    ["yyyy年_Q#😀", "2025年_Q#😀"],
  ])("%s is %s", (pattern, expected) => expect(format(pattern)).toBe(expected));

  test.each([
    ["2025-01-01T00:00Z", "UTC", "h tt H z zz zzz", "12 AM 0 +0 +00 +00:00"],
    ["2025-01-01T12:00Z", "UTC", "h tt ss.FFF", "12 PM 00"],
    ["2025-01-01T00:00Z", "Asia/Kathmandu", "z zzz", "+5 +05:45"],
    ["2025-01-01T00:00Z", "America/St_Johns", "z zzz", "-3 -03:30"],
    ["2025-07-01T00:00Z", "America/Chicago", "zzz", "-05:00"],
    ["0807-01-01T00:00Z", "UTC", "y yy yyy yyyy", "7 07 807 0807"],
  ])("%s in %s as %s is %s", (instant, zone, pattern, expected) => {
    expect(formatInstant(Date.parse(instant), zone, pattern)).toBe(expected);
  });
});

describe("locales", () => {
  test.each([
    ["en-US", "Y", "March, 2025"],
    ["en-GB", "G", "05/03/2025 14:06:09"],
    ["de-DE", "F", "Mittwoch, 5. März 2025 14:06:09"],
    ["de-DE", "d", "05.03.2025"],
    ["de-DE", "dd/MM", "05.03"],
    ["de-DE", "R", "Wed, 05 Mar 2025 20:06:09 GMT"],
    ["fi-FI", "HH:mm", "14.06"],
    ["fi-FI", "s", "2025-03-05T14:06:09"],
    ["es-ES", "D", "miércoles, 5 de marzo de 2025"],
    ["fr-FR", "ddd MMMM", "mer. mars"],
    ["pl-PL", "MMMM yyyy", "marzec 2025"],
    ["pl-PL", "d MMMM", "5 marca"],
    ["ja-JP", "D", "2025年3月5日水曜日"],
    ["ja-JP", "MMMM tt", "3月 午後"],
    ["th-TH", "d", "5/3/2025"],
    ["ar-EG", "d", "5/3/2025"],
  ])("%s writes %s as %s", (locale, pattern, expected) => expect(format(pattern, locale)).toBe(expected));

  test("a locale changes formats, but not the default form of a date", () => {
    expect(resolve('@now() @now("MMMM")', { locale: "fi-FI" })).toBe("2025-03-05 14:06:09 maaliskuu");
  });
});

describe("@@DT variables", () => {
  test.each([
    ["d", "3/5/2025"],
    ["yyyy-MM-dd|-5", "2025-02-28"],
    ["yyyy-MM-dd HH|30", "2025-04-04 14"],
    ["d|+1", "3/6/2025"],
    ["yyyy|MM", "2025|03"],
    ["yyyy|MM|31", "2025|04"],
    [String.raw`dd\|1`, "05|1"],
    ["dd'|1'", "05|1"],
    ["MMdd|-${lag}", "0303"],
  ])("%s is %s", (definition, expected) => {
    expect(resolve("@@DTx", { variables: { "@@DTx": definition, lag: "2" } })).toBe(expected);
  });

  test("the longest name that ends at a word or an underscore wins", () => {
    const variables = { "@@DTa": "yy", "@@DTab": "MM", "@@DTa_b": "dd" };
    expect(resolve("@@DTa.csv @@DTab @@DTa_b_c @@DTa_c @@DTabc", { variables })).toBe("25.csv 03 05_c 25_c @@DTabc");
  });
});
