import type { Options } from "../options/optionTable";
import { createGlyphFormatter, createPathsFormatter } from "./formats/text";
import { createTreeFormatter } from "./formats/tree";
import type { FormatterFactory } from "./formatter";

interface Style {
  /** The language after a Markdown fence, which is also the editor's language id. */
  language: string;
  load(): FormatterFactory | Promise<FormatterFactory>;
}

const defineStyle = (language: string, load: Style["load"]): Style => ({ language, load });

/** The styles that differ in more than their glyphs. */
const STYLES: Partial<Record<Options["style"], Style>> = {
  tree: defineStyle("text", () => createTreeFormatter),
  paths: defineStyle("text", () => createPathsFormatter),
  markdown: defineStyle(
    "markdown",
    async () => (await import("./formats/markdown")).createMarkdownFormatter,
  ),
  starlight: defineStyle(
    "mdx",
    async () => (await import("./formats/markdown")).createStarlightFormatter,
  ),
  json: defineStyle("json", async () => (await import("./formats/structured")).createJsonFormatter),
  xml: defineStyle("xml", async () => (await import("./formats/structured")).createXmlFormatter),
  html: defineStyle("html", async () => (await import("./formats/html")).createHtmlFormatter),
  yaml: defineStyle("yaml", async () => (await import("./formats/yaml")).createYamlFormatter),
  latex: defineStyle("latex", async () => (await import("./formats/latex")).createLatexFormatter),
  mermaid: defineStyle(
    "mermaid",
    async () => (await import("./formats/mermaid")).createFlowchartFormatter,
  ),
  "mermaid-tree": defineStyle(
    "mermaid",
    async () => (await import("./formats/mermaid")).createTreeViewFormatter,
  ),
};

export function getStyle(name: Options["style"]): Style {
  return STYLES[name] ?? defineStyle("text", () => createGlyphFormatter);
}

/** Whether the style is itself Markdown or MDX, so that a fence would show its source. */
export function isMarkdownStyle(name: Options["style"]): boolean {
  return name === "markdown" || name === "starlight";
}
