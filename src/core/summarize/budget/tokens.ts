export type TokenCounter = (text: string) => number;

/** A name such as `<|endoftext|>` is ordinary text. */
const ENCODE_OPTIONS = { disallowedSpecial: new Set<string>() };

/** Splits at the line starts that no token crosses, so the counts of the parts add up exactly. */
export function splitAtTokenBoundaries(text: string): string[] {
  return text.split(/(?<=\n)(?!\/|\s*[\r\n])/);
}

/** Loads the `o200k_base` encoding. The returned counter tokenizes each distinct line once. */
export async function loadTokenCounter(): Promise<TokenCounter> {
  const { countTokens } = await import("gpt-tokenizer/encoding/o200k_base");
  const countsByLine = new Map<string, number>();
  return (text) => {
    let total = 0;
    for (const line of splitAtTokenBoundaries(text)) {
      const count = countsByLine.get(line) ?? countTokens(line, ENCODE_OPTIONS);
      countsByLine.set(line, count);
      total += count;
    }
    return total;
  };
}
