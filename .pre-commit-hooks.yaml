# A tree goes stale when other files change, so each hook runs on every commit.
# `language: node` would prefer an older `nodejs` of the system to the `node` on PATH.
- id: treescribe
  name: Check the trees in documents
  description: Fails if a marked tree is stale, or if the commit takes away an entry that a tree shows.
  entry: scripts/cli.mjs --check --staged
  language: script
  pass_filenames: false
  always_run: true
  stages: [pre-commit, manual]
  minimum_pre_commit_version: 3.2.0
- id: treescribe-update
  name: Update the trees in documents
  description: Brings the marked trees in documents up to date with the files being committed.
  entry: scripts/cli.mjs --update --staged
  language: script
  pass_filenames: false
  always_run: true
  stages: [pre-commit, manual]
  minimum_pre_commit_version: 3.2.0
