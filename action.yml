name: Treescribe
description: Check that the trees in documents match the files.
branding:
  icon: list
  color: green
inputs:
  paths:
    description: The documents, folders or globs to check, one on each line.
    default: .
  flags:
    description: More flags for treescribe --check, such as --tracked or --no-unmarked.
    default: ""
  whole:
    description: If true, a pull request also fails for entries that were already gone before it.
    default: "false"
runs:
  using: composite
  steps:
    - name: Check the trees in documents
      shell: bash
      env:
        TREESCRIBE_PATHS: ${{ inputs.paths }}
        TREESCRIBE_FLAGS: ${{ inputs.flags }}
        TREESCRIBE_WHOLE: ${{ inputs.whole }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action/run.sh"
