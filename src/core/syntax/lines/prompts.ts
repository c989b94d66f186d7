import type { TextLine } from "./textLines";

const MAX_PROMPT_LENGTH = 500;
/** Quote markers, a timestamp, and the `(venv)` prefix of a virtual environment. */
const BEFORE_PROMPT = /^(?:\s*> )*\s*(?:\[[\d:]{5,8}\] )?(?:\([\w.-]+\) )?/;
const LISTING_COMMAND =
  /^(?:sudo )?(?:cd|ls|ll|dir|eza|exa|lsd|npm|tree|treescribe|find|fd|git|tar|unzip|zipinfo|du|wc|cat)(?: |$)/;
/** A command's first word has no extension: `$ money.txt` is a file name. */
const COMMAND =
  /^(?:$|(?:\w+=\S* )*(?:\.?[\\/]\S+|[a-z][\w-]*(?:\.exe|\.com)?|[A-Z][a-z]+-\w+)(?: |$))/;

/** Each pattern matches up to the start of the command. */
const PROMPTS = [
  // bash, zsh and fish with a user and a host: `me@box:~/kit$`, `me@box kit %`, `me@box ~/kit (main)>`
  /^\[?[\w.-]+@[\w.-]+(?:[: ].*?)?[$#%>](?: +|$)/,
  // A directory or a shell's name alone: `~/kit $`, `/app #`, `bash-5.2$`, `Mac:kit me$`
  /^(?:~\S*(?: \(\S+\))? ?[$%>]|\/\S*(?: \(\S+\))? \$|(?:ba|z)?sh-[\d.]+[$#]|[\w-]+:\S+ [\w.-]+\$)(?: +|$)/,
  // Oh My Zsh, with or without its arrow
  /^(?:➜ +\S+(?: git:\(\S+\))?|\S+ git:\(\S+\))(?: ✗)?(?: +|$)/,
  // Dev containers and Codespaces: `vscode ➜ /workspaces/kit (main) $`
  /^\S+ ➜ \S+(?: \([^()]+\))? \$(?: +|$)/,
  // PowerShell and cmd
  /^(?:PS(?: [^>]+)?|[A-Za-z]:\\[^>]*)> */,
  // A prompt symbol alone, as on the second line of Git Bash, Starship, Powerlevel10k and Kali
  /^(?:\$|λ|(?:[\w~/.-]+ ){0,2}❯|[└╰]─[$#❯])(?: +|$)/,
];
/** These symbols also occur in comments, quotes and names, so a known command must follow them. */
const WEAK_PROMPT = /^(?:\S*[$%❯]|[\w-]+ \$|[~/]\S* ?[#>]|[#>]) +/;
/** After the first line, root's prompt needs a flag or a path: `# git hooks` is a comment. */
const ROOT_COMMAND = /^# (?:ls\b|git status|\w+ [-./])/;
const ROOT_PROMPT = /^# [a-z]/;
const FIRST_OF_TWO_LINES =
  /^(?:[\w.-]+@[\w.-]+[ :]|~(?:[/ ]|$)|\S+ (?:on|via|in) \S|[┌╭]─.*[@㉿~])/;
const BARE_PROMPT_SYMBOL = /^(?:[$λ❯]|[└╰]─[$#❯])(?: |$)/;
const PROMPT_SYMBOL = /[$#%>❯➜λ]| git:\(/;
const FLAG_OR_DOT = / (?:--?[a-zA-Z]|\.(?: |$))/;

/** Returns the command (possibly "") after the prompt on `line`, or undefined without a prompt. */
export function parsePromptCommand(line: string, acceptsWeak = true): string | undefined {
  if (line.length > MAX_PROMPT_LENGTH || !PROMPT_SYMBOL.test(line)) return undefined;
  const text = line.replace(BEFORE_PROMPT, "");
  for (const prompt of PROMPTS) {
    const rest = prompt.test(text) ? text.replace(prompt, "") : undefined;
    if (rest !== undefined && COMMAND.test(rest)) return rest;
  }
  const rest = text.replace(WEAK_PROMPT, "");
  const isWeak = acceptsWeak && (rest !== text || line.startsWith("> "));
  return isWeak && LISTING_COMMAND.test(rest) ? rest : undefined;
}

/** Maps each line that is part of a shell prompt to its command, or to "". */
export function findPrompts(lines: readonly TextLine[]): Map<TextLine, string> {
  const prompts = new Map<TextLine, string>();
  // A symbol that starts every line is the margin of a comment or a quote.
  const isMargin = lines.length > 1 && lines.every(({ text }) => text[0] === lines[0].text[0]);
  // A lone `#` on the last line is root's prompt, so the first line is one too, with any command.
  const isRoot = !isMargin && lines.at(-1)?.text === "#" && ROOT_PROMPT.test(lines[0].text);
  let promptText: string | undefined;
  lines.forEach((line, index) => {
    const { text } = line;
    const isComment = text[0] === "#" && index > prompts.size && !ROOT_COMMAND.test(text);
    const isQuote = text[0] === ">" && lines[index + 1]?.text[0] === ">";
    const impliedCommand =
      text === promptText ? "" : isRoot && index === 0 ? text.slice(2) : undefined;
    const command =
      impliedCommand ??
      parsePromptCommand(text, !isMargin && !isComment && !isQuote) ??
      (index === 0 && isBareCommand(text, lines[1]) ? text : undefined);
    if (command === undefined) return;
    if (command !== "") promptText = text.slice(0, -command.length).trimEnd();
    const [header, before] = [lines[index - 1], lines[index - 2]];
    const isAfterGap = !before || prompts.has(before) || before.number + 1 < header.number;
    if (header && !prompts.has(header) && isPromptHeader(header, line, isAfterGap))
      prompts.set(header, "");
    prompts.set(line, command);
  });
  return prompts;
}

/** Whether `text` is a command that was copied without its prompt, such as `find . -type f`. */
function isBareCommand(text: string, next: TextLine | undefined): boolean {
  if (next === undefined || LISTING_COMMAND.test(next.text)) return false;
  return LISTING_COMMAND.test(text) && FLAG_OR_DOT.test(text) && !/ {2}|\t| #/.test(text);
}

/** Whether `line` is the first line of a two-line prompt, with the directory and the branch. */
function isPromptHeader(line: TextLine, prompt: TextLine, isAfterGap: boolean): boolean {
  const text = line.text.replace(BEFORE_PROMPT, "");
  const promptText = prompt.text.replace(BEFORE_PROMPT, "");
  if (prompt.number !== line.number + 1 || !BARE_PROMPT_SYMBOL.test(promptText)) return false;
  return FIRST_OF_TWO_LINES.test(text) && (isAfterGap || text[0] !== "~");
}
