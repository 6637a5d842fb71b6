packages:
  - packages/*
  - apps/*
  # These have lock files of their own, so that only `npm run bench` and `npm run docs` install their dependencies.
  - "!apps/bench"
  - "!apps/docs"
  - tooling/*

onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
