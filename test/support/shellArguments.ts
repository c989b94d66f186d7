/** Arguments of the preview's command line that at least one shell alters unless they are quoted. */
export const PORTABLE_ARGUMENTS = [
  ...["--tidy", "-L", "2", "--icons=emoji", "./src/lib", "d:/proj", "*.{js,ts}", "./a b/\\[id\\]"],
  ...["it's", "a,b", "a|b", "a&b", "a^b", "(a)", "<a>", "a;b", "#a", "@a", "~", "1kb", "007"],
];
export const SHELL_SPECIFIC_ARGUMENTS = ["$slug's", "a`b", "!keep", "%OS%", 'a"&b', "d:\\my dir\\"];
