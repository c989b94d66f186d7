import type { Options } from "../options/optionTable";
import { escapeHtml, escapeUnprintable } from "./escape";
import { getStyle, isMarkdownStyle } from "./styles";

type Wrapper = { open: string; close: string };

/** Returns the lines of a Markdown code fence that is longer than any backtick run in `text`. */
export function createFence(text: string, language: string): Wrapper {
  let length = 3;
  for (const [run] of text.matchAll(/`{3,}/g)) length = Math.max(length, run.length + 1);
  const backticks = "`".repeat(length);
  return { open: `${backticks}${language}\n`, close: `${backticks}\n` };
}

/** Returns the fence and the `<details>` element that `options` put around `text`. */
export function createMarkdownWrapper(text: string, title: string, options: Options): Wrapper {
  // A fenced list is still readable, but a fenced component is not rendered.
  const isFenced =
    (options.fence && options.style !== "starlight") ||
    (options.details && !isMarkdownStyle(options.style));
  const fence = isFenced
    ? createFence(text, getStyle(options.style).language)
    : { open: "", close: "" };
  if (!options.details) return fence;
  return {
    open: `<details>\n<summary>${escapeHtml(escapeUnprintable(title))}</summary>\n\n${fence.open}`,
    close: `${fence.close}\n</details>\n`,
  };
}
