import { limits } from "../base/errors";
import { formatCount } from "../base/text";

const UNSIGNED_INTEGER = /^\s*\+?\d+\s*$/;
const CONTROL_OTHER_THAN_TAB = /[\0-\x08\n-\x1f]/;

/** Validates and parses the values of an option, from settings and from flags. */
export interface ValueType<T> {
  /** The JSON schema of the setting in package.json. */
  schema: Record<string, unknown>;
  /** Describes valid values. Completes the message "must be …". */
  expected: string;
  /** For a list, the `expected` of one item, which is what a flag takes. */
  expectedItem?: string;
  /** Returns the normalized value of a setting, or undefined if it is invalid. */
  validate(value: unknown): T | undefined;
  /** Parses the value of a flag. Returns undefined if it is invalid. */
  parse(text: string): T | undefined;
  /** Each flag adds to the list, instead of replacing it. */
  isList?: boolean;
}

export const booleanType: ValueType<boolean> = {
  schema: { type: "boolean" },
  expected: "true or false",
  validate: (value) => (typeof value === "boolean" ? value : undefined),
  parse: () => undefined,
};

/** A string for which `isValid` holds. `schema` has further properties for the JSON schema. */
export function createStringType(
  expected: string,
  isValid: (text: string) => boolean,
  schema: Record<string, unknown> = {},
): ValueType<string> {
  const validate = (value: unknown): string | undefined =>
    typeof value === "string" && isValid(value) ? value : undefined;
  return { schema: { type: "string", ...schema }, expected, validate, parse: validate };
}

export const stringType = createStringType("text", () => true);

export const patternType = createStringType(
  `a pattern of at most ${formatCount(limits.patternLength, "character")}`,
  (text) => text.length <= limits.patternLength,
  { maxLength: limits.patternLength },
);

/** A non-negative integer where 0 means no limit. A flag's value must be at least `minFlagValue`. */
export function createCountType(minFlagValue = 0): ValueType<number> {
  return {
    schema: { type: "integer", minimum: 0 },
    expected: "a whole number" + (minFlagValue > 0 ? ` greater than ${minFlagValue - 1}` : ""),
    validate: (value) => {
      const count = value === null ? 0 : value;
      return Number.isInteger(count) && Number(count) >= 0 ? Number(count) : undefined;
    },
    parse: (value) =>
      UNSIGNED_INTEGER.test(value) && Number(value) >= minFlagValue ? Number(value) : undefined,
  };
}

/** One of the keys of `choices`, whose values describe them. */
export function createEnumType<const T extends string>(
  choices: Record<T, string>,
  synonyms: Record<string, NoInfer<T>> = {},
): ValueType<T> & { choices: Record<T, string> } {
  const names = Object.keys(choices) as T[];
  const parse = (value: string): T | undefined =>
    names.find((name) => name.toLowerCase() === value.toLowerCase()) ??
    (Object.hasOwn(synonyms, value) ? synonyms[value] : undefined);
  return {
    choices,
    schema: { type: "string", enum: names, markdownEnumDescriptions: Object.values(choices) },
    expected: `one of ${names.join(", ")}`,
    validate: (value) => (typeof value === "string" ? parse(value) : undefined),
    parse,
  };
}

export function createListType<T>(item: ValueType<T>): ValueType<readonly T[]> {
  const validate = (value: unknown): T[] | undefined => {
    const items = (Array.isArray(value) ? value : [value]).map((element) => item.validate(element));
    return items.includes(undefined) ? undefined : (items as T[]);
  };
  return {
    schema: { type: "array", items: item.schema },
    expected: `a list in which each item is ${item.expected}`,
    expectedItem: item.expected,
    validate,
    parse: (text) => validate([item.parse(text)]),
    isList: true,
  };
}

export const stringOrBooleanType: ValueType<string | boolean> = {
  schema: { type: ["boolean", "string"] },
  expected: "true, false or text",
  validate: (value) => booleanType.validate(value) ?? stringType.validate(value),
  parse: (value) => value,
};

/** The branch, last branch, continuation and blank. */
export type GlyphList = readonly [string, string, string, string];

export const glyphListType: ValueType<GlyphList> = {
  schema: { type: "array", items: { type: "string" }, minItems: 4, maxItems: 4 },
  expected: "four strings without line breaks: branch, last branch, continuation and blank",
  validate: (value) =>
    Array.isArray(value) &&
    value.length === 4 &&
    value.every((glyph) => typeof glyph === "string" && !CONTROL_OTHER_THAN_TAB.test(glyph))
      ? (value as unknown as GlyphList)
      : undefined,
  parse: (value) => glyphListType.validate(value.split(",")),
};
