const TEXTS = import.meta.glob<string>("./patterns/*.yaml", { query: "?raw", import: "default", eager: true });

export function patternText(id: string): string {
  const text = TEXTS[`./patterns/${id}.yaml`];
  if (text === undefined) throw new Error(`There is no pattern ${id}.`);
  return text;
}
