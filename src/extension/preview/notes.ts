const CAUSE_DESCRIPTIONS = {
  rootLine: "the root line is disabled",
  budget: "truncated to fit",
  depth: "beyond the depth limit",
  collapsed: "in a collapsed directory",
  condensed: "condensed into one row",
  unlisted: "filtered out or deleted",
  excluded: "excluded in the preview",
  notInClone: "empty or ignored, so not in a fresh clone",
  dataFormat: "this format is regenerated on each update",
};
const MAX_LISTED_PATHS = 3;

/** The reason why a path has no row in the rendered text. */
export type OmissionCause = keyof typeof CAUSE_DESCRIPTIONS;

/** Returns one note per distinct cause: `heading`, the first few of its `paths`, and the cause. */
export async function formatOmissionNotes(
  heading: string,
  paths: readonly string[],
  findCause: (path: string) => Promise<OmissionCause | undefined>,
): Promise<string[]> {
  const causes = new Map<string, OmissionCause | undefined>();
  for (const path of paths) causes.set(path, await findCause(path));
  return [...Map.groupBy(paths, (path) => causes.get(path))].flatMap(([cause, group]) => {
    if (cause === undefined) return [];
    const names = group.slice(0, MAX_LISTED_PATHS).map((path) => path || "the root");
    const suffix = group.length > names.length ? ` and ${group.length - names.length} more` : "";
    return `${heading}: ${names.join(", ")}${suffix} (${CAUSE_DESCRIPTIONS[cause]}).`;
  });
}
