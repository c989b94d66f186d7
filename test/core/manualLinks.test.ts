import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";

const parsePage = (page: string) => new MarkdownIt().parse(readFileSync(page, "utf8"), {});

/** The addresses of a page's links and pictures, but for those on the web. */
function listRelativeLinks(page: string): string[] {
  return parsePage(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? [])
    .map((address) => decodeURI(String(address)))
    .filter((address) => !/^[a-z]+:/.test(address));
}

/** As GitHub makes them: in lower case, without punctuation, and with a dash for each space. */
function listAnchors(page: string): string[] {
  return parsePage(page)
    .filter((_, at, tokens) => tokens[at - 1]?.type === "heading_open")
    .map(({ content }) => content.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, ""))
    .map((heading) => heading.replaceAll(" ", "-"));
}

function isValidLink(page: string, address: string): boolean {
  const [path, anchor] = address.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || listAnchors(target).includes(anchor));
}

describe("the manual", () => {
  const pages = readdirSync("docs").map((name) => `docs/${name}`);

  it("links only to files and headings that exist", () => {
    const broken = ["README.md", ...pages].flatMap((page) =>
      listRelativeLinks(page)
        .filter((address) => !isValidLink(page, address))
        .map((address) => `${page}: ${address}`),
    );
    assert.deepEqual(broken, []);
  });

  it("has each of its pages linked from the README", () => {
    const linked = listRelativeLinks("README.md");
    assert.deepEqual(
      pages.filter((page) => !linked.includes(page)),
      [],
    );
  });
});
