import { renderSpecialNameTree } from "../../../support/specialNameTree";

const texts = [
  ...["__init__.py", "[id].tsx", "my notes.md", "`", "``a`", "{x}", "<b>", "1.", "1.x", "+page.ts"],
  ...["www.a.com", "https://a.com/b_c_", "a@b.com", "a--b", "a...b", "it's", ":tip[x]", "~~a~~"],
  ...["import x", "@types", "-", "+", "[x]", "&amp;", "a\\", "$a$", "日本 語"],
];

/** A tree of names that MDX or Starlight could take for markup, in the style `starlight`. */
export const renderTrickyPage = () => renderSpecialNameTree("starlight", texts);
