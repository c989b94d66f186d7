import { flattenEntries, getVisibleChildren, type Entry } from "../../base/entry";

/** In a comment, the placeholder for the names of the directory's largest parts. */
export const NAME_LIST = "{}";

/**
 * Each row is `path | contents | comment`, and the first that matches is used. `path` is a regular
 * expression for the end of the entry's path. `contents` is one for the end of a name: after `+`, of
 * one entry in the first two levels, and otherwise of MIN_FILE_SHARE of all the files.
 */
const CONVENTIONS = String.raw`
  package\.json | | npm manifest: scripts and dependencies
  Cargo\.toml | | Cargo manifest: dependencies and build settings
  go\.mod | | Go module path and dependencies
  pyproject\.toml | | Python project metadata and tool settings
  setup\.py | | Packaging script for setuptools
  pom\.xml | | Maven build and dependencies
  build\.gradle(\.kts)? | | Gradle plugins and project-wide settings
  Gemfile | | Ruby dependencies, for Bundler
  composer\.json | | PHP dependencies and autoloading
  Package\.swift | | Swift package targets and dependencies
  CMakeLists\.txt | | Build targets and options
  meson\.build | | Build targets and options
  main\.(go|rs|c|cpp|py|dart|[jt]sx?)|__main__\.py|Program\.cs | | Program entry point
  ^(src/)?index\.[jt]s | | Package entry point
  src/App\.([jt]sx|vue|svelte) | | Root component
  conftest\.py | | Shared pytest fixtures
  src/lib\.rs | | Root of the library crate

  docs?|documentation|website|site|www | +conf\.py | Sphinx documentation sources
  docs?|documentation|website|site|www | +\.vitepress | Documentation site, built with VitePress
  docs?|documentation|website|site|www | +docusaurus\.config\.\w+ | Documentation site, built with Docusaurus
  docs?|documentation|guide|book | +book\.toml | User guide, built with mdBook
  docs?|documentation | +(docs|mint)\.json | Documentation site, built with Mintlify
  docs?|documentation | +(swagger|openapi)\.(json|ya?ml) | API specification in OpenAPI format
  (\w+-)?docs?(-\w+)?|documentation | \.mdx? | Pages on {}
  e2e|e2e-tests?|tests?/e2e | \.(\w*[jt]sx?|py|go) | End-to-end tests: {}
  cypress | +\.(cy|spec)\.[jt]sx? | End-to-end browser tests
  tests? | +conftest\.py | pytest suites: {}
  ^tests|(crates|packages)/[^/]+/tests | +\.rs | Integration tests: {}
  spec | _spec\.rb | RSpec suites: {}
  (__|\w+-)?[Tt]ests?(__)? | +\.(\w*[jt]sx?|py|go|rb|php|c|cc|cpp|swift|java|kt|cs) | Test suites: {}
  src/test | \.(java|kt|scala) | JVM unit tests
  src/androidTest | \.(java|kt) | Instrumented tests, run on a device
  integration([-_]tests?)? | _test\.go|\.(test|spec)\.\w+ | Tests of the components working together
  testdata|(__|test[-_])?fixtures(__)? | . | Input files for the tests
  (__)?mocks(__)? | \.(go|[jt]sx?|py) | Test doubles
  bench(es|marks?)? | \.(rs|go|py|\w*[jt]s|java|kt|c|cpp) | Performance tests: {}
  fuzz | +fuzz_targets | cargo-fuzz targets
  [Ee]xamples?|samples?|demos? | +\.(rs|go|py|\w*[jt]sx?|java|kt|c|cpp|rb|swift) | Sample code: {}
  playgrounds? | +package\.json | Sandbox projects for trying out changes
  scripts?|hack | \.(sh|py|\w*[jt]s|ps1|bat|rb) | Development scripts: {}
  \.?ci | \.(sh|ya?ml|py) | Continuous integration scripts and settings
  vendor|third[-_]?party|3rdparty|external|deps | \.(c|h|cc|cpp|hpp|go|js|rb|php|py|rs) | Copies of third-party code
  patches | \.patch | Local changes to dependencies
  docker | +Dockerfile.*|compose.*\.ya?ml | Container images and their configuration
  ^(k8s|kubernetes)|deploy(ments?)? | \.ya?ml | Deployment manifests: {}
  systemd | \.service | Unit files for running as a Linux service
  Formula | \.rb | Homebrew package definition
  debian | +control | Packaging rules for .deb files
  skills | +SKILL\.md | Instructions for coding agents
  change(log)?s|release[-_]?notes | \.(md|rst|txt) | Release notes, by version
  charts?|helm | +Chart\.yaml | Helm charts for Kubernetes
  terraform|infra | \.tf | Infrastructure definitions for Terraform
  migrations?|migrate|alembic | \.(sql|py|rb|[jt]s|go|php) | Versioned database schema changes
  db|database | +migrat(e|ions) | Database schema and migrations
  prisma | +\.prisma | Database schema for the Prisma ORM
  protos? | \.proto | Protocol Buffers definitions
  locales?|i18n|l10n|translations|lang | \.(json|ya?ml|po|properties|ftl|[jt]s) | Translated messages, by language
  public|static | \.(png|svg|ico|jpe?g|webp|html|css|txt|woff2?) | Static files, served as they are
  assets|media|art | \.(png|svg|jpe?g|gif|webp) | Images and graphics
  styles? | \.(s?css|less) | Stylesheets: {}
  notebooks | \.ipynb | Jupyter notebooks: {}
  completions? | \.(bash|zsh|fish) | Shell completion scripts
  man | \.\d | Unix manual pages
  bin | [^.]{3}|\.(sh|\w*js) | Executables: {}

  packages | +package\.json | Workspace packages, each with its own manifest
  apps | +package\.json | Deployable applications of the workspace
  components | \.([jt]sx|vue|svelte|astro) | UI components: {}
  hooks | use[A-Z-][\w-]+\.[jt]sx? | React hooks: {}
  composables | \.[jt]s | Vue Composition API functions
  contexts? | \.[jt]sx | React context providers
  app | +layout\.[jt]sx | Routes and layouts, by file path
  pages|views|screens | \.([jt]sx|vue|svelte|astro) | Route components: {}
  layouts | \.([jt]sx|vue|svelte|astro) | Page frames shared between routes
  stores? | \.[jt]sx? | Application state: {}
  types|typings | \.ts | Shared TypeScript declarations
  routes|routers|^(src/)?router | \.([jt]s|py|go|php) | URL paths and their handlers
  middlewares? | \.([jt]s|py|go|php|rb) | Request middleware: {}
  controllers? | \.([jt]s|php|rb|java|kt|cs) | Request handlers: {}
  repository|dao | \.(java|kt|go) | Data access layer
  dtos? | \.(java|kt|cs|go|ts) | Data transfer objects
  drizzle | +\.sql | SQL migrations, generated by Drizzle Kit
  frontend|web|client|ui | +vite\.config\.\w+ | Web client, built with Vite
  frontend|web|client|ui | +next\.config\.\w+ | Web client, built with Next.js

  ^cmd | +main\.go | Command-line entry points
  ^internal | \.go | Go packages that other modules cannot import
  ^pkg | \.go | Go packages that other modules can import
  crates | +Cargo\.toml | Members of the Cargo workspace
  xtask | \.rs | Development tasks, run with cargo xtask
  ^include | \.(h|hpp|hh) | Public headers
  cmake | \.cmake(\.in)? | Modules for the CMake build
  ^bindings | . | Language bindings: {}
  gradle | +libs\.versions\.toml | Gradle wrapper and dependency version catalog
  gradle | +gradle-wrapper\.properties | Gradle wrapper and build configuration
  buildSrc|build-logic | \.(kts?|gradle|groovy|java) | Gradle plugins shared by the build
  ^app | +proguard-rules\.pro | Android application module
  res | \.xml | Android layouts, strings and drawables
  di | \.(kt|java) | Dependency injection modules
  fastlane | +Fastfile|metadata | App store metadata and release automation
  [^/]+\.xcodeproj | +\.pbxproj | Xcode targets and build settings
  ^app | +application_controller\.rb | Rails models, views and controllers
  app/models | \.(rb|php) | Database-backed domain classes
  app/views | \.(erb|haml|slim) | Templates that the controllers render
  app/(workers|jobs) | \.rb | Background jobs
  ^config | +routes\.rb | Rails routes, environments and initializers
  templates | \.(html|jinja2?|j2|erb|hbs|ejs|pug) | HTML rendered with run-time data
`
  .split("\n")
  .filter(Boolean)
  .map((row) => {
    const [path, contents, comment] = row.split(/ \|(?= )/).map((field) => field.trim());
    return {
      path: new RegExp(`(?:^|/)(?:${path})$`),
      contents: contents ? new RegExp(`(?:${contents.replace(/^\+/, "")})$`) : undefined,
      needsOneMatch: contents.startsWith("+"),
      comment,
    };
  });
const MIN_FILE_SHARE = 0.4;

/** Returns the comment for a conventional `path`, if the contents of `entry` fit the convention. */
export function findConventionalComment(path: string, entry: Entry): string | undefined {
  return CONVENTIONS.find(({ path: pathPattern, contents, needsOneMatch }) => {
    if (!pathPattern.test(path)) return false;
    if (contents === undefined) return entry.kind === "file";
    const isMatch = ({ name }: Entry): boolean => contents.test(name);
    const children = getVisibleChildren(entry);
    if (needsOneMatch) return [...children, ...children.flatMap(getVisibleChildren)].some(isMatch);
    const files = flattenEntries(children).filter(({ kind }) => kind === "file");
    return files.length > 0 && files.filter(isMatch).length >= files.length * MIN_FILE_SHARE;
  })?.comment;
}
