// A format of one letter is one of .NET's standard formats. Any longer one is a custom format.
import { Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import { type Culture, US_ENGLISH } from "./culture.js";
import { compileCustomFormat, type Formatter } from "./custom-format.js";

export function compileFormat(format: string, culture: Culture): Formatter {
  if (format.length > 1) return compileCustomFormat(format, culture);

  const { shortDate, longDate, shortTime, longTime, monthDay, yearMonth } = culture;
  const local = (...patterns: string[]): Formatter => compileCustomFormat(patterns.join(" "), culture);
  const invariant = (pattern: string): Formatter => compileCustomFormat(pattern, US_ENGLISH);
  switch (format) {
    case "d":
      return local(shortDate);
    case "D":
      return local(longDate);
    case "t":
      return local(shortTime);
    case "T":
      return local(longTime);
    case "f":
      return local(longDate, shortTime);
    case "F":
      return local(longDate, longTime);
    case "g":
      return local(shortDate, shortTime);
    case "G":
    case "":
      return local(shortDate, longTime);
    case "M":
    case "m":
      return local(monthDay);
    case "Y":
    case "y":
      return local(yearMonth);
    case "s":
      return invariant("yyyy-MM-ddTHH:mm:ss");
    case "O":
    case "o":
      return invariant("yyyy-MM-ddTHH:mm:ss.fffffffK");
    case "R":
    case "r":
      return inUtc(invariant("ddd, dd MMM yyyy HH:mm:ss 'GMT'"));
    case "u":
      return inUtc(invariant("yyyy-MM-dd HH:mm:ss'Z'"));
    case "U":
      return inUtc(local(longDate, longTime));
    default:
      throw new Refusal(`${quote(format)} is not a standard date format`, {
        culprit: format,
        fix: /[hHKz]/.test(format)
          ? `Write %${format} for that field alone.`
          : "Use one of d D f F g G M o R s t T u U Y, or a pattern such as yyyy-MM-dd.",
      });
  }
}

function inUtc(format: Formatter): Formatter {
  return (moment) => format(moment.withTimeZone("UTC"));
}
