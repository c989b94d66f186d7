import { NOT_PRINTABLE_ASCII } from "../core/base/text";
import { optionEntries, type Options } from "../core/options/optionTable";
import { documentOptions } from "../core/options/rows/commandOptions";

/** A flag as the completion scripts describe it. */
interface CompletionFlag {
  name: string;
  /** The first sentence of its help, as plain text. */
  summary: string;
  /** The placeholder of its value, such as `FILE`. Undefined for a switch. */
  value?: string;
  /** The value is optional, and so must follow `=`. */
  isOptional: boolean;
  /** The completions for its value: these strings, files, directories or git's branches and tags. */
  candidates: readonly string[] | "files" | "directories" | "refs";
}

const CANDIDATES_BY_VALUE_NAME: Partial<Record<string, CompletionFlag["candidates"]>> = {
  FILE: "files",
  PATH: "files",
  DIR: "directories",
  REF: "refs",
};

/** The flags after which operands are files. After any other, they are directories. */
const FILE_OPERAND_FLAGS = [
  ...Object.values(documentOptions).flatMap(({ flags }) => flags.map(({ name }) => name)),
  "--from",
  "--fromfile",
  "--fromtabfile",
  "--create",
];

/** The arguments that make git print its branches and tags. */
const LIST_REFS = "for-each-ref '--format=%(refname:short)'";
const SENTENCE_END = /\.(?: (?=[A-Z`\d])|$)/;

const SCRIPT_GENERATORS = {
  bash: generateBashScript,
  zsh: generateZshScript,
  fish: generateFishScript,
  powershell: generatePowerShellScript,
};

/** Returns the script that `--completions` prints for `shell`. */
export function generateCompletionScript(shell: Options["completions"]): string {
  const flags = optionEntries.flatMap(([, option]) => {
    const schema = option.type.schema as Partial<Record<string, string[]>>;
    return option.flags.map(({ name, help = option.help, valueName, switchValue }) => ({
      name,
      summary: help.split(SENTENCE_END, 1)[0].replaceAll("`", ""),
      value: valueName,
      isOptional: valueName !== undefined && switchValue !== undefined,
      candidates: CANDIDATES_BY_VALUE_NAME[valueName ?? ""] ?? schema.enum ?? schema.examples ?? [],
    }));
  });
  return SCRIPT_GENERATORS[shell](flags);
}

/** Works without the bash-completion package, and in macOS's bash 3.2, which lacks `compopt`. */
function generateBashScript(flags: readonly CompletionFlag[]): string {
  const cases = flags
    .filter(({ value }) => value !== undefined)
    .map(({ name, isOptional, candidates }) => {
      const spellings = isOptional
        ? [`${name}=`]
        : name.startsWith("--")
          ? [name, `${name}=`]
          : [name];
      return `    ${spellings.join(" | ")}) ${formatBashCandidates(candidates)} ;;`;
    });
  return `# Completion of treescribe for bash. Put this line into ~/.bashrc:
#   eval "$(treescribe --completions bash)"
_treescribe() {
  local word=$2 before=$3 kind=-d words= quoting=%s each
  # Bash cuts --flag=value into three words.
  if [[ \${COMP_WORDS[COMP_CWORD]} == = ]]; then
    word= before=$before=
  elif [[ $before == = ]]; then
    before=\${COMP_WORDS[COMP_CWORD - 2]}=
  fi
  case $before in
${cases.join("\n")}
    *)
      for each in "\${COMP_WORDS[@]}"; do
        case $each in ${FILE_OPERAND_FLAGS.join(" | ")}) kind=-f ;; esac
      done
      [[ $word == -* ]] && kind= words='${flags.map(({ name }) => name).join(" ")}'
      ;;
  esac
  COMPREPLY=()
  if [[ $kind ]]; then
    while IFS= read -r each; do COMPREPLY+=("$each"); done < <(compgen $kind -- "$word")
  else
    # As a file name, a value would get a slash if a directory has the same name.
    compopt +o filenames 2>/dev/null && quoting=%q
    # compgen -W would expand the contents of a branch name.
    for each in $words; do
      [[ $each == "$word"* ]] && printf -v each $quoting "$each" && COMPREPLY+=("$each")
    done
  fi
}
complete -o filenames -F _treescribe treescribe
`;
}

function formatBashCandidates(candidates: CompletionFlag["candidates"]): string {
  if (candidates === "files") return "kind=-f";
  if (candidates === "directories") return "kind=-d";
  if (candidates === "refs") return `kind= words=$(git ${LIST_REFS} 2>/dev/null)`;
  return `kind= words='${candidates.join(" ")}'`;
}

const SPECIAL_IN_DESCRIPTION = /[\\[\]:]/g;

/** Works both as the file `_treescribe` in `$fpath` and when it is sourced. */
function generateZshScript(flags: readonly CompletionFlag[]): string {
  return `#compdef treescribe
# Completion of treescribe for zsh. Put this line into ~/.zshrc, after compinit:
#   eval "$(treescribe --completions zsh)"
_treescribe_refs() {
  compadd -- \${(f)"$(git ${LIST_REFS} 2>/dev/null)"}
}

_treescribe() {
  local operands='*:directory:_files -/'
  (( $words[(I)(${FILE_OPERAND_FLAGS.join("|")})(|=*)] )) && operands='*:file:_files'
  _arguments -s -S \\
${flags.map((flag) => `    '${formatZshSpec(flag).replaceAll("'", "'\\''")}' \\`).join("\n")}
    $operands
}

if [[ $funcstack[1] == _treescribe ]]; then
  _treescribe "$@"
else
  compdef _treescribe treescribe
fi
`;
}

/** Returns an option spec for `_arguments`. The `*` allows the flag to repeat. */
function formatZshSpec({ name, summary, value, isOptional, candidates }: CompletionFlag): string {
  const description = `[${summary.replace(SPECIAL_IN_DESCRIPTION, "\\$&")}]`;
  if (value === undefined) return `*${name}${description}`;
  const separator = isOptional ? "=-" : name.startsWith("--") ? "=" : "";
  return `*${name}${separator}${description}${isOptional ? "::" : ":"}${value}:${formatZshAction(candidates)}`;
}

function formatZshAction(candidates: CompletionFlag["candidates"]): string {
  if (candidates === "files") return "_files";
  if (candidates === "directories") return "_files -/";
  if (candidates === "refs") return "_treescribe_refs";
  return candidates.length > 0 ? `(${candidates.join(" ")})` : " ";
}

function generateFishScript(flags: readonly CompletionFlag[]): string {
  return `# Completion of treescribe for fish. Save it with:
#   treescribe --completions fish > ~/.config/fish/completions/treescribe.fish
function __treescribe_takes_files
    string match -qr -- '^(${FILE_OPERAND_FLAGS.join("|")})(=|$)' (commandline -opc)
end

complete -c treescribe -e
complete -c treescribe -n 'not __treescribe_takes_files' -f -a '(__fish_complete_directories)'
${flags.map(formatFishCommand).join("\n")}
`;
}

function formatFishCommand({
  name,
  summary,
  value,
  isOptional,
  candidates,
}: CompletionFlag): string {
  const args = [name.startsWith("--") ? `-l ${name.slice(2)}` : `-s ${name.slice(1)}`];
  if (value !== undefined && !isOptional) args.push("-r");
  if (value !== undefined) args.push(formatFishCandidates(candidates));
  return `complete -c treescribe ${args.join(" ")} -d ${quoteForFish(summary)}`;
}

function formatFishCandidates(candidates: CompletionFlag["candidates"]): string {
  if (candidates === "files") return "-F";
  if (candidates === "directories") return "-f -a '(__fish_complete_directories)'";
  if (candidates === "refs") return `-f -a ${quoteForFish(`(git ${LIST_REFS} 2>/dev/null)`)}`;
  return candidates.length > 0 ? `-f -a ${quoteForFish(candidates.join(" "))}` : "-f";
}

function quoteForFish(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/** The script is all ASCII, since PowerShell reads a program's output in the console's code page. */
function generatePowerShellScript(flags: readonly CompletionFlag[]): string {
  return `# Completion of treescribe for PowerShell. Put this line into your $PROFILE:
#   treescribe --completions powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName treescribe, treescribe.cmd, treescribe.ps1 -ScriptBlock {
    param($word, $command, $cursor)
    # A hashtable would take -a and -A for one key.
    $flags = @(
${flags.map((flag) => `        ${formatPowerShellFlag(flag)}`).join("\n")}
    )
    $offer = {
        param($text, $shown, $kind, $help)
        [System.Management.Automation.CompletionResult]::new($text, $shown, $kind, $help)
    }
    $before = $command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | Select-Object -Last 1
    $start = ''
    if ($word -match '^(--[^=]+)=(.*)$') {
        $name = $Matches[1]; $word = $Matches[2]; $start = "$name="
        $flag = $flags | Where-Object { $_.Name -ceq $name }
    } else {
        $flag = $flags | Where-Object { $_.Name -ceq "$before" -and $_.NeedsValue }
    }
    # Where nothing is offered, PowerShell completes paths by itself.
    if ($flag) {
        if (-not $flag.Offers) { return }
        & $flag.Offers | Where-Object { $_.StartsWith($word, 'OrdinalIgnoreCase') } | ForEach-Object {
            $text = "$start$_"
            if ($text -match '[^\\w./=-]') {
                $text = "'" + [System.Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($text) + "'"
            }
            & $offer $text $_ 'ParameterValue' $_
        }
    } elseif ($word.StartsWith('-')) {
        $flags | Where-Object { $_.Name.StartsWith($word, 'Ordinal') } |
            ForEach-Object { & $offer $_.Name $_.Name 'ParameterName' $_.Help }
    }
}
`;
}

function formatPowerShellFlag({
  name,
  summary,
  value,
  isOptional,
  candidates,
}: CompletionFlag): string {
  const fields = [`Name = ${quoteForPowerShell(name)}`, `Help = ${quoteForPowerShell(summary)}`];
  if (value !== undefined && !isOptional) fields.push("NeedsValue = $true");
  if (candidates === "refs") fields.push(`Offers = { git ${LIST_REFS} 2>$null }`);
  else if (value !== undefined && typeof candidates !== "string" && candidates.length > 0)
    fields.push(`Offers = { ${candidates.map(quoteForPowerShell).join(", ")} }`);
  return `@{ ${fields.join("; ")} }`;
}

function quoteForPowerShell(text: string): string {
  const escapeCodeUnit = (unit: string): string => `' + [char]${unit.charCodeAt(0)} + '`;
  return `'${text.replaceAll("'", "''").replace(new RegExp(NOT_PRINTABLE_ASCII, "g"), escapeCodeUnit)}'`;
}
