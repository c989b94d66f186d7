import { getBasename } from "../../base/paths";

const SECRET_DIRECTORY = /(?:^|\/)(?:\.?secrets?|\.?credentials?|\.ssh|\.aws|\.gnupg|\.kube)\//i;
const SECRET_NAME =
  /secret|credential|passw(?:or)?d|(?:api|access|private|ssh)[-_.]?key|(?:^|[-_.])(?:creds|tokens?)(?:[-_.]|$)|(?:^|\.)(?:env|keys?)(?:\.|$)|^id_|^local_settings/i;

/** Whether the path suggests a file with keys or passwords. A false positive costs one comment. */
export function isSensitivePath(absolutePath: string): boolean {
  return SECRET_DIRECTORY.test(absolutePath) || SECRET_NAME.test(getBasename(absolutePath));
}

const PASSWORD =
  "\\b(?:pass(?:word|phrase|code|wd|wort)?|pwd?|pin|mot de passe|contraseña|senha)\\b|пароль|密码|密碼|パスワード|비밀번호";
const KEYWORD = `(?:${PASSWORD}|(?:\\b|_)(?:secret|token|(?:api)?key|credentials?|log ?in|sign in|bearer)\\b)`;
const CREDENTIAL_PATTERNS = [
  // "password: x", "the password for admin is x", "user admin and password x".
  new RegExp(`${KEYWORD} ?[:=：] ?\\S+(?:$|[,;])|(?:${PASSWORD}) ?[:=：是为は]`, "i"),
  new RegExp(
    `(?:${PASSWORD}|\\b(?:secret|token|key)\\b).{0,30}\\b(?:is|was|defaults to) \\S+(?:$|[,;])`,
    "i",
  ),
  new RegExp(
    `\\b(?:user(?:name)?|as|with|default|log ?in)\\b.*(?:${PASSWORD}) \\S+(?:$|[,;])`,
    "i",
  ),
  // A keyword followed by a quoted value, a number, or a word that mixes letters and digits.
  new RegExp(
    `${KEYWORD}(?: ["'“]| [a-z]*\\d{3}|.*(?:\\d{4}|(?=[a-z\\d!@#$%*_-]{7})[a-z]+[!@#$%*_-]?\\d))`,
    "i",
  ),
  // "admin/admin", "user:password@host", and the flags of mysql, curl and sshpass.
  /\b(?:admin|root|guest) ?[/:] ?\S|\S:\S+@\w/i,
  /(?:^|\s)(?:-[pP](?:\S| \S)|-u ?\S+:|-a \S|--?[\w-]*(?:pass|secret|token|key|auth)[\w-]*[ =]\S)/,
  // Keys with a known prefix, UUIDs, and long words in which letters and digits alternate.
  /\b(?:A[KS]IA|AIza|eyJ|gh[pousr]_|github_pat_|glpat-|npm_|hf_|[sr]k[-_]|xox[a-z]-|SG\.)[\w-]{12}/,
  /[\da-f]{8}-[\da-f]{4}-|(?=[a-z\d]{8})[a-z]+\d+[a-z]+\d|(?=[a-z]*\d)[a-z\d]{24}/i,
];

/** Whether a sentence seems to state a password or a key. A false positive costs one comment. */
export function containsCredential(sentence: string): boolean {
  return CREDENTIAL_PATTERNS.some((pattern) => pattern.test(sentence));
}
