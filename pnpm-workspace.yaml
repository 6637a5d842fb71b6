packages:
  - packages/*
  - apps/*
  # These have lock files of their own, so that only `npm run bench` and `npm run docs` install their dependencies.
  - "!apps/bench"
  - "!apps/docs"
  - tooling/*

# An install from a git URL runs `pnpm install` here, and must compile nothing. The scripts that need these build them.
ignoreDepScripts: true
onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
