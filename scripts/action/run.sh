# Runs scripts/action.mjs on Node.js 26 or later, which is downloaded if the runner lacks it.
# actions/setup-node would change PATH for all later steps of the caller. This changes only its own.
set -euo pipefail

readonly NODE_MAJOR=26
readonly RELEASE_URL="${NODEJS_ORG_MIRROR:-https://nodejs.org/dist}/latest-v$NODE_MAJOR.x"

exit_with_error() {
  echo "::error title=Treescribe::$1 Run actions/setup-node with node-version $NODE_MAJOR before this action."
  exit 2
}

has_required_node() {
  [[ $(node --version 2>/dev/null) =~ ^v([0-9]+) ]] && ((BASH_REMATCH[1] >= NODE_MAJOR))
}

download_file() {
  curl --fail --silent --show-error --location --retry 3 --max-time 300 --remote-name "$RELEASE_URL/$1" ||
    exit_with_error "Downloading $RELEASE_URL/$1 failed."
}

# Unpacks the latest release into the current directory, and prepends it to PATH.
install_node() {
  local architecture suffix checksum archive
  architecture=$(tr '[:upper:]' '[:lower:]' <<<"$RUNNER_ARCH")
  case $RUNNER_OS in
    Windows) suffix="win-$architecture.zip" ;;
    macOS) suffix="darwin-$architecture.tar.gz" ;;
    *) suffix="linux-$architecture.tar.gz" ;;
  esac
  download_file SHASUMS256.txt
  read -r checksum archive < <(grep -e "-$suffix\$" SHASUMS256.txt) ||
    exit_with_error "Node.js $NODE_MAJOR has no build for $suffix."
  download_file "$archive"
  [[ $(sha256sum "$archive" 2>/dev/null || shasum -a 256 "$archive") == "$checksum "* ]] ||
    exit_with_error "The SHA-256 checksum of $archive is wrong."
  if [[ $RUNNER_OS == Windows ]]; then
    unzip -q "$archive"
    PATH="$PWD/${archive%.zip}:$PATH"
  else
    tar -xzf "$archive"
    PATH="$PWD/${archive%.tar.gz}/bin:$PATH"
  fi
  has_required_node || exit_with_error "The downloaded $archive does not start on this runner."
}

if ! has_required_node; then
  pushd "$(mktemp -d "$RUNNER_TEMP/treescribe-node-XXXXXX")" >/dev/null
  install_node
  popd >/dev/null
fi
exec node "$GITHUB_ACTION_PATH/scripts/action.mjs"
