import { describe, expect, test } from "vitest";
import { resolve } from "./support.js";

describe("each function", () => {
  test.each([
    ["@now()", "2025-03-05 14:06:09"],
    ["${now}", "2025-03-05 14:06:09"],
    ['@now("d MMMM, yyyy")', "5 March, 2025"],
    ['@now("yyyy-MM-dd HH:00:00")', "2025-03-05 14:00:00"],
    ['@now("MM-dd",-5,day)', "02-28"],
    ['@now("MM-dd",-5)', "02-28"],
    ['@now("MM-dd",,)', "03-05"],
    ["@DateAdd(,1,year)", "2026-03-05 14:06:09"],
    ["@DateAdd(,-3,month)", "2024-12-05 14:06:09"],
    ["@DateAdd(,+2,week)", "2025-03-19 14:06:09"],
    ["@DateAdd(,27,day)", "2025-04-01 14:06:09"],
    ["@DateAdd(,10,hour)", "2025-03-06 00:06:09"],
    ["@DateAdd(,-7,minute)", "2025-03-05 13:59:09"],
    ['@DateAdd(,51,second,"T")', "2:07:00 PM"],
    ['@FormatDate("2024-12-24","dddd")', "Tuesday"],
    ["@MakeDate(2021,11,30,6,45,0)", "2021-11-30 06:45:00"],
    ["@MakeDate(,,1)", "2025-03-01 14:06:09"],
    ['@MakeDate(,,,,,0,"ss.fff")', "00.000"],
    ["@AdjustDate(,,,,,0,0)", "2025-03-05 14:00:00"],
    ['@AdjustDate("2020-06-15 08:00",2024,2,29,,,,"s")', "2024-02-29T08:00:00"],
    ["@StartOfDay()", "2025-03-05 00:00:00"],
    ["@EndOfDay()", "2025-03-05 23:59:59"],
    ["@StartOfMonth()", "2025-03-01 00:00:00"],
    ["@EndOfMonth()", "2025-03-31 23:59:59"],
    ['@EndOfMonth("2024-02-10","d")', "2/29/2024"],
    ['@EndOfMonth("2100-02-10","d")', "2/28/2100"],
    ["@StartOfQuarter()", "2025-01-01 00:00:00"],
    ["@EndOfQuarter()", "2025-03-31 23:59:59"],
    ['@StartOfQuarter("2025-01-31",november)', "2024-11-01 00:00:00"],
    ['@EndOfQuarter("2025-12-31",december,"d")', "2/28/2026"],
    ["@QuarterNumber() @QuarterNumber(,april) @QuarterNumber(,october)", "1 4 2"],
    ["@StartOfYear()", "2025-01-01 00:00:00"],
    ["@EndOfYear()", "2025-12-31 23:59:59"],
    ['@EndOfYear("9999-01-01")', "9999-12-31 23:59:59"],
    ["@MostRecentDay(${now},thursday)", "2025-02-27 14:06:09"],
    ["@MostRecentDay(,wednesday)", "2025-03-05 14:06:09"],
    ["@NextDay(,wednesday)", "2025-03-05 14:06:09"],
    ['@NextDay(,sunday,"M")', "March 9"],
  ])("%s is %s", (text, expected) => expect(resolve(text)).toBe(expected));
});

describe("arguments", () => {
  const variables = { days: "4", stamp: "d, MMM (yy)", payday: "@NextDay(,friday)", unit: "Month" };
  test.each([
    ['@DATEADD(,1,"DAY") @dateadd(,1,Day)', "2025-03-06 14:06:09 2025-03-06 14:06:09"],
    ['@DateAdd( ${now} , "1" ,\n day , "dd" )', "06"],
    ["@StartOfMonth(@DateAdd(,-5,day))", "2025-02-01 00:00:00"],
    ["@DateAdd(,-${days},${unit},${stamp})", "5, Nov (24)"],
    ["@EndOfDay(${payday})", "2025-03-07 23:59:59"],
    ["@StartOfDay(%%$CALCDATE %%$ODATE -1)", "2025-03-04 00:00:00"],
    ["@DateAdd(2025-01-01,@QuarterNumber(),day)", "2025-01-02 00:00:00"],
    ['@FormatDate("2025-07-01T03:00:00Z","s")', "2025-06-30T22:00:00"],
    ['@FormatDate("2025-07-01 03:00:00.1234567","fffffff")', "1234567"],
    [String.raw`@now("\"yy\", (MM)")`, '"25", (03)'],
    ['pay@now("yyMM").csv', "pay2503.csv"],
  ])("%s is %s", (text, expected) => expect(resolve(text, { variables })).toBe(expected));
});

describe("months clamp", () => {
  test.each([
    ['@DateAdd("2025-01-31",1,month,"d")', "2/28/2025"],
    ['@DateAdd("2025-01-31",2,month,"d")', "3/31/2025"],
    ['@DateAdd("2024-02-29",1,year,"d")', "2/28/2025"],
  ])("%s is %s", (text, expected) => expect(resolve(text)).toBe(expected));
});

describe("when the clocks change", () => {
  test.each([
    ["days keep the time", "America/Chicago", '@DateAdd("2025-03-08 12:00",1,day)', "03-09 12:00:00 -05"],
    ["hours elapse", "America/Chicago", '@DateAdd("2025-03-08 12:00",24,hour)', "03-09 13:00:00 -05"],
    ["a skipped time moves on", "America/Chicago", "@MakeDate(2025,3,9,2,30,0)", "03-09 03:30:00 -05"],
    ["a repeated time is the first", "America/Chicago", '"2025-11-02 01:30"', "11-02 01:30:00 -05"],
    ["the second stays the second", "America/Chicago", '@DateAdd("2025-11-02 01:30",1,hour)', "11-02 01:30:00 -06"],
    ["adjusting keeps it so", "America/Chicago", '@AdjustDate("2025-11-02T07:30Z",,,,,0)', "11-02 01:00:00 -06"],
    ["a day can start at one", "America/Santiago", '@StartOfDay("2024-09-08 12:00")', "09-08 01:00:00 -03"],
    ["a day ends at its last second", "America/Santiago", '@EndOfDay("2024-04-06")', "04-06 23:59:59 -04"],
    ["a late gap keeps the date", "America/Nuuk", '@DateAdd("2024-03-29 23:30",1,day)', "03-30 22:30:00 -02"],
    ["a skipped day is passed over", "Pacific/Apia", '@DateAdd("2011-12-29 09:00",1,day)', "12-31 09:00:00 +14"],
  ])("%s", (_, zone, date, expected) => {
    expect(resolve(`@FormatDate(${date},"MM-dd HH:mm:ss zz")`, { zone })).toBe(expected);
  });

  test("a variable remembers which of two equal times it holds", () => {
    const variables = { later: '@DateAdd("2025-11-02 01:30",1,hour)' };
    expect(resolve("@DateAdd(${later},1,hour)", { variables })).toBe("2025-11-02 02:30:00");
  });
});
