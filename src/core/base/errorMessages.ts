/**
 * The message template of each error code. `{name}` is a placeholder for a key of the error's data.
 * `{cause}` is the message of the wrapped error.
 */
export const errorMessages = {
  // Files and encodings
  "encoding-not-lossless":
    "The file's bytes would change if it were written in {encoding}. Save it as UTF-8.",
  "input-failed": "{file}: {cause}",
  "input-is-directory": "{file} is a directory, expected a text file.",
  "invalid-encoded-text":
    "The text is not valid {encoding}. Name its encoding with --encoding, or save it as UTF-8.",
  "overwrite-failed":
    "Cannot write {file}: {cause}. The file may be incomplete. Its full new content is in {backupFile}.",
  "read-failed": "Cannot read {file}: {cause}.",
  "too-large": "{subject} is larger than the limit of {limit} MiB.",
  "unencodable-character":
    "Cannot encode {character} in {encoding}. Save the document as UTF-8, or put --style ascii in the marker.",
  "unknown-encoding": "Unknown --encoding {encoding}. Examples: cp437, cp1252, gbk.",
  "write-failed": "Cannot write {file}: {cause}.",

  // Options
  "command-line-only-flag": "{flag} works only on the command line.",
  "conflicting-flags": "{flag} cannot be combined with {otherFlag}.",
  "flag-as-flag-value":
    "{flag} needs a value: {valueName}. {word} is a flag. To pass it as the value, write {flag}={word}",
  "invalid-flag-value": '{flag} must be {expected}, not "{value}".{hint}',
  "invalid-preset": 'In the preset "{name}" of treescribe.presets: {cause}',
  "invalid-setting": "treescribe.{name} must be {expected}, not {value}.",
  "invalid-theme-file": "treescribe.themeFile: {cause}",
  "missing-flag-value": "{flag} needs a value: {valueName}.",
  "unclosed-quote": "A {quote} quote is not closed.",
  "unexpected-flag-value": "{flag} takes no value.",
  "unknown-flag": "Unknown flag {flag}.{hint}",
  "unknown-option": 'There is no option "{name}".{hint}',
  "unknown-preset": 'There is no preset "{name}".{hint}',
  "unsupported-tree-flag":
    "{flag} is a flag of newer tree versions that Treescribe does not support.",

  // Git
  "git-failed": "Git says: {stderr}",
  "git-not-installed": "Cannot run {program}: it is not installed.",
  "git-spawn-failed": "Cannot run {program}: {cause}.",
  "index-copy-failed": "Cannot copy {file} to {directory}: {cause}.",
  "index-unreadable": "Cannot read {file}: {cause}.",
  "invalid-revision": '"{revision}" is not a branch or commit.',
  "shallow-clone":
    'This clone is shallow, and {reason}. In GitHub Actions, give actions/checkout "fetch-depth: 0". Elsewhere, run: {command}',
  "sparse-entry-unreadable":
    "Cannot read the contents of {path}: it is not checked out, and {reason}. Add it to the sparse checkout, or run git sparse-checkout disable.",
  "tracked-without-repository": "--tracked needs a git repository, and {directory} is not in one.",
  "unknown-revision": 'Git has no branch or commit "{revision}".',

  // Filters and rendering
  "budget-too-small":
    "The budget is too small: at its shortest, this tree takes {lines} and {characters}.",
  "overview-operand-count": "--overview takes one directory, but got {count}.",
  "empty-overview": "{directory} has nothing to give an overview of.",
  "ignore-file-not-utf8": "{file} is not valid UTF-8. Save it as UTF-8.",
  "ignore-file-unreadable": "Cannot read the ignore file {file}: {cause}.",
  "not-a-regular-file": "Cannot read {file} as a file.",
  "pattern-too-long": "{file}:{line}: the pattern is longer than the limit of {limit}.",
  "too-many-brace-expansions":
    "The braces in {pattern} give more than the limit of {limit} patterns.",

  // Parsing text. `line-prefix` precedes the messages that start in lower case.
  "ambiguous-git-status-columns":
    "these columns do not show where each name ends. Use git status --no-column.",
  "ambiguous-indent":
    "it is indented by {column}, halfway between the levels at {outer} and {inner}.",
  "ambiguous-paths-or-pairs":
    '{reason}, so this may be paths or pairs. Say which with --from, or add the header row "folder,file".',
  "cursor-in-prose": "The cursor is in a paragraph of prose. Select the lines to read as a tree.",
  "empty-name": "the name is empty.",
  "empty-path-field": "it has nothing under {column}.",
  "garbled-branch-glyphs":
    "its branch lines were garbled by a wrong encoding. Copy the tree again, or print it with ASCII lines (tree --charset=ascii, tree /A).",
  "invalid-file-name": "{name} is not a file name: {reason}. {hint}",
  "json-entry-without-name": 'an entry has no "name".',
  "json-not-a-tree": 'this JSON is not a tree: it has no "type" and no "contents".',
  "json-syntax": "the JSON needs {expected} here, not {actual}.",
  "json-unknown-entry-type": "{type} is not an entry type.",
  "line-prefix": "Line {line}: {reason}",
  "line-too-long": "longer than the limit of {limit}.",
  "misaligned-powershell-name":
    'its name is not under "Name": {text}. Give the output of Get-ChildItem -Recurse -Name.',
  "missing-field-separator":
    "a directory and a file need a tab, comma or semicolon between them: {text}",
  "nul-in-text": "it contains a NUL, which is invalid in a name.",
  "patch-as-input": "a patch starts here. Give the output of git diff --name-status or --stat.",
  "program-error-in-input": "the program failed: {text}",
  "second-code-block": "a second code block starts here. Give one at a time.",
  "second-command": "another command starts here: {text}. Give one output at a time.",
  "second-table": "a second table starts here. Give one at a time.",
  "summary-entry-count":
    "the summary counts {expectedCount}, but the tree has {actualCount}. Correct the tree, or remove this line.",
  "summary-file-count":
    "the summary counts {expectedCount}, but {actualCount} names have no children. End each directory with a slash, as tree -F does.",
  "tab-depth-skipped":
    "{text} has more tabs than one beyond the line above, so it has no parent directory.",
  "table-without-path-column": "this table has no column of paths: {text}",
  "too-deep": "deeper than the limit of {limit}.",
  "too-many-entries": "The text contains more than the limit of {limit}.",
  "too-many-fields":
    "it has {actualCount} fields, not {expectedCount}. Put quotes around a name that contains a {separator}, or name the columns in a header.",
  "truncated-git-path":
    "git truncated this path: {path}. Give the output of --numstat or --stat=999.",
  "unclosed-quote-in-line": "a quote is not closed on this line.",
  "unexpected-program-line": "this is not a line of {program}: {text}",
  "unknown-long-listing-format":
    "there is no size and date in a known style, so the name cannot be found: {text}",
  "unsupported-input-style":
    "this is {style}, which is not read as a tree. Give a drawing, paths, JSON or YAML.",
  "wrapped-powershell-name":
    "the terminal wrapped this name, perhaps at a space: {text}. Give the output of Get-ChildItem -Recurse -Name.",
  "xml-syntax": "the XML is malformed: {reason}",
  "xml-unexpected-element": "<{tag}> is not an entry with a name.",
  "yaml-child-of-file":
    "it is indented under {parent}, which has no colon and so is not a directory.",
  "yaml-invalid-entry": "this is not a file or directory in YAML: {text}",
  "yaml-unknown-escape": "{text} contains an unknown escape sequence.",

  // Creating files
  "cannot-create": "Cannot create {path}: {reason}. Nothing was created.",
  "creation-failed": "{reason}",
  "creation-incomplete": "{reason} The new editor lists them.",
  "read-only-file-system": "That file system is read-only. Nothing was created.",
  "too-many-entries-to-create":
    "The tree has more than the limit of {limit} to create. Nothing was created.",

  // Documents
  "add-without-keep": "--add needs --keep: a live block shows every entry anyway.",
  "ambiguous-block-end":
    "It is not clear where this block ends. Put {endMarker} below its list, or right below the marker if the list is not the block's.",
  "argument-has-no-tracked-files": "Git tracks nothing in this directory. Run git add first.",
  "changes-without-repository":
    "--changes needs a git repository, and this directory is not in one.",
  "cursor-in-code-block": "Move the cursor out of the code block: a live block includes its own.",
  "document-link-outside-boundary": "The document is a link that leads {outside}.",
  "document-not-tracked": "The file is not in git's index. Run git add first.",
  "document-outside-trusted-workspace":
    "In Restricted Mode, only documents in the workspace are kept in sync.",
  "invalid-block": "{reason}",
  "kept-tree-empty": "No tree follows this marker. Type the entries to keep below it.",
  "kept-tree-too-long": "The tree is longer than the limit of {limit}.",
  "live-block-too-long": "The tree is longer than the limit of {limit}. Add -L or --fit.",
  "marker-above-foreign-data":
    "What follows this marker is not a tree of its directory: line {line} is {text}. Put the marker above an empty fence.",
  "marker-above-non-paths": "What follows this marker names no files: line {line} is {text}.",
  "marker-above-non-tree":
    "What follows this marker is not a tree: line {line} is {text}. Put the marker above a tree, or above an empty fence.",
  "marker-directory-case-mismatch":
    "The directory {path} does not exist. {name} is spelled {actualName}.",
  "marker-directory-empty-match": "The marker's directory has none of this tree's entries. {hint}",
  "marker-directory-mismatch":
    "The marker's directory has none of this tree's entries, but \"{path}\" has. Put that directory in the marker.",
  "marker-directory-not-found": "The directory {path} does not exist.",
  "marker-directory-relative-to-root":
    "The directory {path} does not exist. A marker's directory is relative to its document, so try {suggestedPath}.",
  "marker-extra-operand":
    'A marker names one directory, but "{second}" follows "{first}". Quote a name that has spaces.',
  "marker-link-unresolved": "{path} is a link that leads nowhere, or {outside}.",
  "marker-option-forbidden": "A marker cannot {restriction}.",
  "marker-path-absolute": "The directory must be relative to the document, and {path} is not.",
  "marker-path-in-git-directory":
    "{path} is git's own directory, which differs from clone to clone.",
  "marker-path-outside-boundary": "{path} is {outside}.",
  "marker-too-long": "The marker is longer than the limit of {limit}.",
  "marker-without-code-block":
    'No code block follows this marker. Put an empty one below it, as in "{opening}".{hint}',
  "marker-without-fence":
    "No code fence follows this marker. Put an empty one below it; after an HTML tag, leave a blank line first.{hint}",
  "marker-without-tree": "No code block, list or table follows this marker.{hint}",
  "merge-conflict": "Line {line} is a merge conflict marker. Resolve the conflict first.",
  "multiline-root-name": "The name after --root must be on one line.",
  "name-not-escapable": 'The name "{name}" cannot be written in {markup}. Edit its row by hand.',
  "no-tracked-files": "Git tracks nothing in {path}. Run git add first.",
  "no-tree-at-cursor": "Put the cursor in a tree, or in a list or table of this project's paths.",
  "not-a-directory": "{path} is not a directory.",
  "render-flag-with-keep":
    "A kept tree keeps its formatting, so with --keep a marker takes only --add, --describe, --exclude and --tracked.",
  "style-needs-code-block":
    "In {format}, this style needs a code block below its marker, or --style markdown --links.",
  "submodule-not-checked-out":
    "Cannot read the contents of {path}: the submodule {submodule} is not checked out. Run git submodule update --init.",
  "tree-already-marked": "This tree already has a marker.",
  "tree-removed": "The tree is no longer in the document.",
  "unclosed-fence": "The code fence at line {line} is not closed.",
  "update-loses-text":
    "An update would lose the word {word} of {row}, so the tree was not changed.",

  // Command line
  "changes-operand-not-directory":
    "There is no directory {operand}. For a branch, write --changes={operand}.",
  "delimiter-without-paths":
    "--delimiter splits listed paths, but this text is an outline or a drawing.",
  "directories-unreadable": "Cannot list {paths}.",
  "document-changed-on-disk": "The file changed during the update, and was not written.",
  "document-not-found": "There is no such file.",
  "document-not-readable": "The path is not a readable file.",
  "dry-run-without-adopt":
    "--dry-run requires --adopt. To see what --update would do, run --check.",
  "dry-run-without-create": "--dry-run requires --create DIR.",
  "mcp-arguments": "--mcp takes one directory and no other flag.",
  "mcp-path-not-found": "{path} does not exist in {directory}.",
  "mcp-path-outside-directory":
    "{path} leads outside {directory}, to which this server is confined.",
  "marker-flag-on-command-line":
    "--keep and --add are valid only in a marker: <!-- treescribe DIRECTORY --keep -->",
  "no-unmarked-without-check": "--no-unmarked requires --check.",
  "not-a-document":
    "Not a document: expected Markdown, MDX, reStructuredText, AsciiDoc, a file with a marker, or a tree in a .txt or .tree file.",
  "path-outside-root": "{path} is not inside {root}.",
  "render-flag-with-document-command":
    "--{command} takes no rendering flags. Put them in the block's marker.",
  "stage-conflict": "Cannot stage the file: it is unmerged, or was staged again during the update.",
  "stat-without-changes": "--stat requires --changes or --staged.",
  "stdout-write-failed": "Cannot write to standard output: {cause}.",
  "why-path-not-found": "{explanation}",

  // Editor
  "checked-entries-hidden": "The sidebar shows none of the checked entries: {omitted}.",
  "add-flag-not-applicable":
    "--add was not added: the marker has changed, or its tree lists no directory in full.",
  "clipboard-parse-failed": "In the clipboard's text: {cause}",
  "document-changed-during-edit":
    "{file} changed during the operation. No edit was applied. Try again.",
  "document-has-unsaved-changes": "The document has unsaved changes.",
  "document-without-blocks":
    'This document has no live block and no kept tree. Run "Keep Tree in Sync" on a tree that you typed, or add one with "Insert Tree (Live Block)".',
  "edit-rejected": "Cannot edit the document: the editor rejected the change.",
  "editor-changes-bytes":
    "The editor would change its line ends or its encoding. Set files.encoding, or use the treescribe command, which keeps both.",
  "empty-change-group": "This group has no changes.",
  "entry-deleted": "{path} no longer exists.",
  "entry-unreachable": "{path} no longer exists, or cannot be reached.",
  "git-in-restricted-mode": "Treescribe does not run git in Restricted Mode.",
  "git-on-virtual-file-system": "Git can run only in a directory on disk.",
  "hide-outside-workspace": "Only an entry inside a workspace folder can be hidden.",
  "ignore-file-is-link": "The rule would be written through a link, so {path} was not changed.",
  "image-of-empty-tree": "The tree is empty, so there is no image to save.",
  "image-render-failed": "Cannot render the image. Try a smaller tree.",
  "image-too-tall":
    "The tree has {lineCount}, and the limit for an image is {limit}. Collapse directories, lower the depth or fit it to a budget.",
  "image-too-wide": "A line has {length}, and the limit for an image is {limit}.",
  "invalid-overview-position":
    "An overview must be inserted into a saved document, outside its code blocks.",
  "invalid-parse-theme-argument": "parseTheme takes the text of a theme.",
  "invalid-render-arguments":
    "treescribe.render takes a vscode.Uri, or a list of them, and then options.",
  "invalid-webview-message": "The preview's page sent an invalid message.",
  "list-failed": "Cannot list {path}: {reason}.",
  "live-block-needs-one-directory":
    "A live block lists one directory of the document's repository or workspace.",
  "no-active-document": "Open a document first. Trees are kept in sync in {formats}.",
  "no-active-editor": "Open a document first: the tree is inserted at the cursor.",
  "no-active-file": "No file is open.",
  "no-unmarked-tree": "This document has no tree of this project without a marker.",
  "no-checked-entries": "Check the entries to copy first.",
  "no-directory-selected": "No directory was selected.",
  "no-entry-to-hide": "Right-click the entry that you want to hide.",
  "no-open-workspace-files": "No file of the workspace is open{omitted}.",
  "no-tree-in-selection":
    "There is no tree to read. Select a list, an outline or a drawing, or copy one.",
  "no-workspace-folder": "No folder is open.",
  "no-workspace-folder-to-render": "No folder is open. Open one to render it as a tree.",
  "path-not-in-workspace": "There is no {path} in the workspace.",
  "path-outside-workspace": "{path} is outside the workspace.",
  "preview-restore-failed": "Cannot restore the preview. Run Preview Tree again.",
  "relative-theme-without-workspace": "{file} is relative, and no folder is open.",
  "repository-not-found": "{directory} is not in a git repository, and none was found in it.",
  "save-failed": "Cannot save {file}.",
  "selection-spans-file-systems":
    "The selected entries are on different file systems, so they have no common directory.",
  "text-too-long-for-editor":
    "The text is longer than the editor's limit of {limit}. The treescribe command reads more.",
  "theme-in-untrusted-workspace": "{file} is in the workspace, which is not trusted.",
  "treeignore-disabled": "A rule in {file} hides nothing while treescribe.treeignore is off.",
  "unexpected-operand": '"{operand}" is not a flag, nor the value of one.',
  "untitled-document": "Save the document first: a marker's directory is relative to the document.",
} as const;

export type ErrorCode = keyof typeof errorMessages;

type Placeholder<Template> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholder<Rest>
  : never;

type ErrorData<Name extends string> = {
  [Key in Name]: Key extends "cause" ? unknown : string | number;
};

/** An error code, and a value for each placeholder if its template has any. */
export type ErrorArguments = {
  [Code in ErrorCode]: [Placeholder<(typeof errorMessages)[Code]>] extends [never]
    ? [code: Code]
    : [code: Code, data: ErrorData<Placeholder<(typeof errorMessages)[Code]>>];
}[ErrorCode];
