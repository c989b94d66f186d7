// Run by scripts/recordStarlight.mjs, which installs these packages for the occasion.
import { evaluate } from "@mdx-js/mdx";
import { fromHtml } from "hast-util-from-html";
import remarkDirective from "remark-directive";
import remarkGfm from "remark-gfm";
import remarkSmartypants from "remark-smartypants";
// Starlight exports its component only for Astro. This is the function that the component calls.
import { processFileTree } from "starlight-file-tree";
import { escapeHtml } from "../../../../src/core/render/escape";
import type { SpecialNameRow } from "../../../support/specialNameTree";
import { renderTrickyPage } from "./trickyPage";

/** The HTML that MDX passes to `<FileTree>`. */
async function compileFileTreeHtml(mdx: string, remarkPlugins): Promise<string> {
  let fileTreeHtml = "";
  const jsx = (tag, { children = [] }) => {
    const html = [children]
      .flat()
      .map((child) => (typeof child === "string" ? escapeHtml(child) : child.html))
      .join("");
    if (tag === "FileTree") fileTreeHtml = html;
    return { html: `<${tag}>${html}</${tag}>` };
  };
  const page = await evaluate(mdx, { Fragment: "main", jsx, jsxs: jsx, remarkPlugins });
  page.default({ components: { FileTree: "FileTree" } });
  return fileTreeHtml;
}

const getTextContent = (node): string =>
  node?.value ?? node?.children.map(getTextContent).join("") ?? "";
const findChild = (node, tag: string) => node.children.find(({ tagName }) => tagName === tag);

/** Returns the rows of Starlight's list, without the placeholder in an empty directory. */
function parseRows(list, depth = 0): SpecialNameRow[] {
  return list.children.flatMap((item) => {
    const details = findChild(item, "details");
    const entry = findChild(details ? findChild(details, "summary") : item, "span");
    const [label, , comment] = entry.children;
    const name = getTextContent(label.children.at(-1)).trimEnd();
    const row = {
      depth,
      name: details ? name.replace(/\/$/, "") : name,
      isDirectory: Boolean(details),
      comment: getTextContent(comment).trim(),
    };
    return [
      row,
      ...(details?.properties.open ? parseRows(findChild(details, "ul"), depth + 1) : []),
    ];
  });
}

/** Returns the rendered text and the rows that Starlight parses from it, without and with smart punctuation. */
export async function record() {
  const { text } = await renderTrickyPage();
  const renderRows = async (...plugins) => {
    const html = processFileTree(await compileFileTreeHtml(text, plugins), "Directory");
    return parseRows(findChild(fromHtml(html, { fragment: true }), "ul"));
  };
  return {
    lines: text.split("\n"),
    rows: await renderRows(remarkGfm, remarkDirective),
    smartNames: (await renderRows(remarkGfm, remarkSmartypants, remarkDirective)).map(
      ({ name }) => name,
    ),
  };
}
