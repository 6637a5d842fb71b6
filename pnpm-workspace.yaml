packages:
  - packages/*
  - apps/*
  # It has a lock file of its own, so that only `npm run bench` installs the other ORMs.
  - "!apps/bench"
  - tooling/*

onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
