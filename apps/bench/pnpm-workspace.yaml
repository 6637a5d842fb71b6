# A workspace of its own, so that the repository's install leaves the other ORMs out.
packages: []

autoInstallPeers: false

# Every lane loads the repository's copy of each driver, so that versions cannot differ.
overrides:
  "@types/pg": link:../../node_modules/@types/pg
  better-sqlite3: link:../../node_modules/better-sqlite3
  mysql2: link:../../node_modules/mysql2
  pg: link:../../node_modules/pg
