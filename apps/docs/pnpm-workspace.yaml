# A workspace of its own, so that the repository's install leaves the site's tools out.
packages: []
