import fs from "node:fs";
import path from "node:path";
import { root } from "../setup/project.mjs";

/** CC BY asks for the author, the source and a word on changes, which its text does not hold. */
const credits = {
  "@vscode/codicons":
    "The codicon font is by Microsoft Corporation (https://github.com/microsoft/vscode-codicons).\n" +
    "It is included unchanged, under the Creative Commons Attribution 4.0 International licence.",
};

/** The licences of the packages that a package's own build contains, which it does not ship. */
const inlinedNotices = {
  "@modelcontextprotocol/server": "scripts/build/mcpServerNotices.txt",
};

/** Collects the licences of the packages that the bundles hold. */
export function writeNotices(inputs, file) {
  const directories = inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  const notices = [...new Set(directories.filter(Boolean))].sort().map((directory) => {
    const read = (name) => fs.readFileSync(path.resolve(root, directory, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = fs
      .readdirSync(path.resolve(root, directory))
      .filter((each) => /^licen[cs]e/i.test(each));
    const inlined = name in inlinedNotices ? [read(path.join(root, inlinedNotices[name]))] : [];
    const credit = name in credits ? [credits[name]] : [];
    return [`${name} ${version} (${license})`, ...credit, ...texts.map(read), ...inlined].join(
      "\n\n",
    );
  });
  fs.writeFileSync(file, notices.join(`\n${"-".repeat(80)}\n\n`));
}
