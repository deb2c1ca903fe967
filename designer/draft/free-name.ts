/** `wanted`, or else the first that is free of the names that are `numbered` from 2. */
export function freeName(
  wanted: string,
  isTaken: (name: string) => boolean,
  numbered = (number: number): string => `${wanted}${number}`,
): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = numbered(number);
  return name;
}
