export const DOCUMENT_LIMITS = {
  documentBytes: 32 * 1024 * 1024,
  markerLength: 16_384,
  blockLines: 50_000,
  /** Linux's PATH_MAX. In a kept or unmarked tree, a longer text is not parsed as a name. */
  pathLength: 4096,
  /** The maximum number of entries to search for a tree's directory or a moved entry. */
  searchedEntries: 50_000,
} as const;
