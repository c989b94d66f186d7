import fs from "node:fs";
import path from "node:path";
import { formatFlagDescription, formatFlagUsage } from "../../src/core/options/help";
import { optionSections } from "../../src/core/options/optionTable";
import { editorSettings } from "../../src/extension/settings/editorSettings";

const START = "<!-- From here on, `npm run generate` writes this page. -->";

const settings = Object.entries({ ...optionSections, Editor: editorSettings })
  .map(([title, options]) => ({
    title,
    rows: Object.entries(options).filter(([, option]) => option.scope === undefined),
  }))
  .filter(({ rows }) => rows.length > 0);

/** Returns the expected content of each generated file, keyed by path. */
export function generateFiles(root: string): Record<string, string> {
  const read = (name: string) => fs.readFileSync(path.join(root, name), "utf8");
  const generatePage = (name: string, body: string) => ({
    [name]: `${read(name).split(START)[0]}${START}\n${body}`,
  });
  return {
    "package.json": generateManifest(read("package.json")),
    ...generatePage("docs/settings.md", formatSettingTables()),
    ...generatePage("docs/flags.md", formatFlagTables()),
  };
}

function generateManifest(text: string): string {
  const json = JSON.parse(text);
  json.contributes.configuration = settings.map(({ title, rows }) => ({
    title,
    properties: Object.fromEntries(
      rows.map(([name, option], order) => [
        `treescribe.${name}`,
        {
          ...option.type.schema,
          default: option.tidyValue ?? option.defaultValue,
          scope: "resource",
          order,
          markdownDescription: option.help,
        },
      ]),
    ),
  }));
  json.capabilities.untrustedWorkspaces.restrictedConfigurations = settings.flatMap(({ rows }) =>
    rows.filter(([, option]) => option.needsTrust).map(([name]) => `treescribe.${name}`),
  );
  return `${JSON.stringify(json, null, 2)}\n`;
}

function formatTable(title: string, head: string[], rows: string[][]): string {
  const formatRow = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return `\n## ${title}\n\n${[head, head.map(() => "---"), ...rows].map(formatRow).join("")}`;
}

function formatSettingTables(): string {
  const tables = settings.map(({ title, rows }) => {
    const cells = rows.map(([name, { type, tidyValue, defaultValue, help }]) => {
      const choices = (type.schema.enum ?? (type.schema.items as { enum?: string[] })?.enum) as
        string[] | undefined;
      const values = choices
        ? ` Values: ${choices.map((choice) => `\`${choice}\``).join(", ")}.`
        : "";
      return [
        `\`${name}\``,
        `\`${JSON.stringify(tidyValue ?? defaultValue).replaceAll('","', '", "')}\``,
        help + values,
      ];
    });
    return formatTable(title, ["Setting", "Default", "Meaning"], cells);
  });
  return tables.join("");
}

function formatFlagTables(): string {
  const tables = Object.entries(optionSections).map(([title, options]) => {
    const cells = Object.entries(options).flatMap(([name, option]) =>
      option.flags.map((flag) => [
        `\`${formatFlagUsage(flag)}\``,
        formatFlagDescription(flag, option),
        option.scope ? "" : `\`${name}\``,
      ]),
    );
    return formatTable(title, ["Flag", "Meaning", "Setting"], cells);
  });
  return tables.join("");
}
