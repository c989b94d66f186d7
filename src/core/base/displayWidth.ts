import { eastAsianWidth } from "get-east-asian-width";

/** Printable ASCII, the no-break space and box drawing: one column each. */
const NARROW = /^[ -~\u00a0\u2500-\u257f]*$/;
const ESCAPE_CODES = /\x1b\[[0-9;:]*[A-Za-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b\([0B]/g;
/** V8 copies the input for each grapheme, so long text is segmented in slices of this length. */
const SLICE_LENGTH = 256;
let segmenter: Intl.Segmenter | undefined;

/** Returns the width of `text` in terminal columns: 2 for CJK and emoji, 0 for escape codes. */
export function measureDisplayWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  // Not top-level constants, because a Unicode property is loaded when its literal is evaluated.
  const invisible = /^[\p{Mark}\p{Cc}\p{Cf}]+$/u;
  const emoji = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
  let width = 0;
  for (const segment of iterateGraphemes(text.replace(ESCAPE_CODES, ""))) {
    if (invisible.test(segment)) continue;
    width += emoji.test(segment) ? 2 : eastAsianWidth(segment.codePointAt(0) ?? 0);
  }
  return width;
}

function* iterateGraphemes(text: string): Iterable<string> {
  segmenter ??= new Intl.Segmenter("en");
  for (let offset = 0; offset < text.length;) {
    const slice = Array.from(segmenter.segment(text.slice(offset, offset + SLICE_LENGTH)));
    // The slice's end may split a grapheme, or a surrogate pair within one.
    const complete =
      offset + SLICE_LENGTH < text.length && slice.length > 2 ? slice.slice(0, -2) : slice;
    for (const { segment } of complete) {
      offset += segment.length;
      yield segment;
    }
  }
}
