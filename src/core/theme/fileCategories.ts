/** The extensions of each file category, for the built-in theme and icon sets. */
const EXTENSIONS = {
  code: `ada adb ads asm bas c c++ cbl cc cjs cl clj cljc cljs cob coffee cpp cr cs csx cts cu cuh
    cxx d dart el elm erl ex exs f f03 f90 f95 for fs fsi fsx gd gleam glsl go groovy h h++ hh hlsl
    hpp hrl hs hx hxx inl ino java jl js jsx kt kts lean lhs lisp lua m metal mjs ml mli mm mojo mts
    nim odin pas php pl pm purs pxd py pyi pyw pyx r rb re res rkt rs s sc scala scm sml sol sv svh
    swift tcl ts tsx v vala vb vhd vhdl vim wat wgsl zig`,
  script: "applescript awk bash bat cmd csh fish ksh nu ps1 psd1 psm1 sed sh tcsh vbs zsh",
  markup: `astro cshtml ejs erb haml handlebars hbs htm html j2 jinja jsp liquid mustache njk pug
    razor svelte twig vue xaml xhtml xsl xslt`,
  styles: "css less pcss sass scss styl",
  config: `cfg cnf conf desktop dhall editorconfig env eslintrc gitattributes gitignore gitmodules
    dockerignore hcl ini json5 jsonc npmignore npmrc nvmrc plist prettierignore prettierrc
    properties rc reg service tf tfvars toml vscodeignore yaml yml`,
  build: `bazel bzl cabal cmake csproj fsproj gemspec gn gradle gyp mak mk ninja nix podspec props
    sbt sln targets vcxproj`,
  data: `arrow avro bson cbor geojson gql graphql h5 hdf5 json jsonl mat msgpack nc ndjson npy npz
    onnx orc parquet pb pickle pkl proto rdf safetensors thrift ttl xml xsd`,
  database: "accdb db dbf duckdb mdb prisma rdb sql sqlite sqlite3",
  table: "csv numbers ods tsv xls xlsb xlsm xlsx",
  text: "adoc asciidoc bib ipynb man markdown md mdx org pod qmd rmd rst tex texi textile txt typ",
  document: "azw3 chm djvu doc docx epub mobi odp odt pages pdf pps ppt pptx ps rtf xps",
  image: `ai apng arw avif bmp cr2 dng eps exr gif heic heif icns ico jpeg jpg jxl kra nef pbm pcx
    pgm png ppm psd sketch svg svgz tga tif tiff webp xbm xcf xpm`,
  audio: "aac aif aiff alac amr ape au flac m3u m4a mid midi mka mp3 oga ogg opus wav wma",
  video: "3gp avi flv m2ts m2v m4v mkv mov mp4 mpeg mpg ogv srt vob vtt webm wmv",
  model: "3ds blend dae dwg dxf fbx glb gltf ply step stl usdz",
  font: "bdf eot otf pcf pfb ttc ttf woff woff2",
  archive: `7z apk appimage br bz2 cab cpio crate deb dmg ear egg gem gz img ipa iso jar lz lz4 lzma
    msi nupkg pkg qcow2 rar rpm tar tbz2 tgz txz vmdk vsix war whl xz z zip zst`,
  binary: "a bin com dll dylib elf exe ko lib node so wasm",
  secret: "asc cer crt csr der gpg jks kdbx key p12 pem pfx pgp pub sig",
  patch: "diff patch",
  generated: `bak cache class crdownload elc hi lock lockb log map o obj old orig part pdb pid pyc
    pyo rej sum swo swp temp tmp tsbuildinfo`,
};

export type FileCategory = keyof typeof EXTENSIONS | "readme" | "license";

/**
 * The color code and the icons of each category. The first 16 colors follow the user's palette. The
 * others are mid-tones, for any background.
 */
export const CATEGORY_STYLES = {
  code: { color: "32", emoji: "📜", nerd: "\uf121" },
  script: { color: "38;5;71", emoji: "🐚", nerd: "\uf489" },
  markup: { color: "38;5;166", emoji: "🌐", nerd: "\uf13b" },
  styles: { color: "38;5;168", emoji: "🎨", nerd: "\uf13c" },
  config: { color: "38;5;136", emoji: "🔧", nerd: "\uf013" },
  build: { color: "01;38;5;136", emoji: "🔨", nerd: "\uf0ad" },
  data: { color: "38;5;30", emoji: "📋", nerd: "\uf1c9" },
  database: { color: "38;5;31", emoji: "💾", nerd: "\uf1c0" },
  table: { color: "38;5;29", emoji: "📊", nerd: "\uf0ce" },
  text: { color: "38;5;67", emoji: "📝", nerd: "\uf15c" },
  readme: { color: "01;38;5;67", emoji: "📖", nerd: "\uf02d" },
  license: { color: "38;5;67", emoji: "📃", nerd: "\uf24e" },
  document: { color: "38;5;131", emoji: "📕", nerd: "\uf1c2" },
  image: { color: "35", emoji: "📷", nerd: "\uf1c5" },
  audio: { color: "38;5;98", emoji: "🎵", nerd: "\uf1c7" },
  video: { color: "38;5;134", emoji: "🎬", nerd: "\uf1c8" },
  model: { color: "38;5;97", emoji: "🧊", nerd: "\uf1b2" },
  font: { color: "38;5;132", emoji: "🔤", nerd: "\uf031" },
  archive: { color: "31", emoji: "📦", nerd: "\uf1c6" },
  binary: { color: "38;5;130", emoji: "🔩", nerd: "\uf471" },
  secret: { color: "38;5;161", emoji: "🔑", nerd: "\uf084" },
  patch: { color: "38;5;100", emoji: "🩹", nerd: "\uf440" },
  generated: { color: "38;5;244", emoji: "🧾", nerd: "\uf1da" },
} satisfies Record<FileCategory, unknown>;

/** Complete file names, which take precedence over extensions. */
const NAMES: Partial<Record<FileCategory, string>> = {
  readme: `readme readme.md readme.rst readme.txt changelog changelog.md contributing.md authors`,
  license: "copying licence licence.md licence.txt license license.md license.txt notice",
  build: `build.xml cargo.toml cmakelists.txt compose.yaml composer.json containerfile
    docker-compose.yml dockerfile gemfile gnumakefile go.mod jenkinsfile justfile makefile
    meson.build package.json pom.xml pyproject.toml rakefile requirements.txt setup.py vagrantfile`,
  generated: ".ds_store package-lock.json pnpm-lock.yaml thumbs.db",
  script: ".bash_profile .bashrc .profile .zshrc",
};

function indexCategories(
  lists: Partial<Record<FileCategory, string>>,
): ReadonlyMap<string, FileCategory> {
  return new Map(
    Object.entries(lists).flatMap(([category, words]) =>
      words.split(/\s+/).map((word) => [word, category as FileCategory] as const),
    ),
  );
}

export const CATEGORY_BY_EXTENSION = indexCategories(EXTENSIONS);
const CATEGORY_BY_NAME = indexCategories(NAMES);

/** Returns the text after the last dot, or "" if there is none. */
export function getLowerCaseExtension(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? "" : name.slice(dot + 1).toLowerCase();
}

export function getFileCategory(name: string): FileCategory | undefined {
  if (name.endsWith("~")) return "generated";
  return (
    CATEGORY_BY_NAME.get(name.toLowerCase()) ??
    CATEGORY_BY_EXTENSION.get(getLowerCaseExtension(name))
  );
}
