import { renderSvg, type SvgImage } from "../core/render/formats/svg";
import type { PreviewImageFormat, PreviewLine } from "../extension/preview/messages";
import { sendMessage } from "./extensionApi";
import { measureTextWidth, splitIntoRuns } from "./styledRuns";

const SRGB_COLOR = /^color\(srgb (\S+) (\S+) ([^\s)]+)/;
/** Keeps a PNG sharp on a slide. */
const PNG_SCALE = 2;
const MAX_CANVAS_SIZE = 16_384;

/** Renders `lines` with the colors and font of `tree`, and sends the image to the extension. */
export async function exportImage(
  format: PreviewImageFormat,
  lines: PreviewLine[],
  tree: Element,
): Promise<void> {
  const { color, backgroundColor: background, fontFamily } = getComputedStyle(tree);
  const runs = lines.map((line) =>
    splitIntoRuns(line).map((run) => ({
      ...run,
      color: run.color && resolveCssColor(run.color, tree),
      background: run.background && resolveCssColor(run.background, tree),
    })),
  );
  const image = renderSvg(runs, { color, background, fontFamily }, (text, fontSize) =>
    measureTextWidth(text, `${fontSize}px`, fontFamily),
  );
  // The extension reports empty `bytes` as a failure.
  const bytes =
    format === "svg"
      ? new TextEncoder().encode(image.svg)
      : await convertToPng(image).catch(() => new Uint8Array());
  sendMessage({ type: "image", format, bytes });
}

async function convertToPng({ svg, width, height }: SvgImage): Promise<Uint8Array<ArrayBuffer>> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, MAX_CANVAS_SIZE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

/** Resolves the theme's CSS variables in `color`, since an image file cannot refer to them. */
function resolveCssColor(color: string, tree: Element): string {
  const probe = tree.appendChild(document.createElement("span"));
  probe.style.color = color;
  const computed = getComputedStyle(probe).color;
  probe.remove();
  // `color-mix()` computes to `color(srgb …)`, which few presentation programs support.
  const channels = SRGB_COLOR.exec(computed)?.slice(1);
  if (channels === undefined) return computed;
  return `rgb(${channels.map((channel) => Math.round(Number(channel) * 255)).join(", ")})`;
}
